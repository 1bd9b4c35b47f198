# cmake -DOUTPUT=FILE.cpp -DFILES=PATH;... -P embed_files.cmake
# Writes the definition of embedded_files(). Paths are relative to this folder.
set(rows "")
foreach(path IN LISTS FILES)
  file(READ ${CMAKE_CURRENT_LIST_DIR}/${path} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND rows "    {\"${path}\", \"${escaped}\"sv},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"handlers/embedded_files.hpp\"

namespace huff::api {

using namespace std::string_view_literals;

constexpr EmbeddedFile kFiles[] = {
${rows}};

std::span<const EmbeddedFile> embedded_files() { return kFiles; }

}  // namespace huff::api
")
