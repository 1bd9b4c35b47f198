"""Units of bytes."""

KIB = 1024
MIB = 1024 * KIB
GIB = 1024 * MIB


def size_text(size_bytes: float) -> str:
    unit, name = (GIB, "GiB") if size_bytes >= GIB else \
        (MIB, "MiB") if abs(size_bytes) >= MIB else (KIB, "KiB")
    return f"{round(size_bytes / unit, 1):g} {name}"
