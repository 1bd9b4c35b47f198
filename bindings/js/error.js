/** A refused input or option. */
export class HuffError extends Error {
  /**
   * @param {string} message
   * @param {string} code
   */
  constructor(message, code) {
    super(message);
    this.name = "HuffError";
    /** The kind of error, such as "corrupt" or "too_large". */
    this.code = code;
  }
}
