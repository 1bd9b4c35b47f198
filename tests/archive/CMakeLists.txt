huff_add_unit_tests(archive_tests archives.cpp disk.cpp crash_test.cpp reader_test.cpp store_test.cpp)
target_link_libraries(archive_tests PRIVATE core_test_support huff_archive)
# These calls go through disk.cpp.
foreach(call fcntl fdatasync fstatat fstatvfs fsync ftruncate mkdirat openat pread pwrite renameat
    unlinkat)
  target_link_options(archive_tests PRIVATE LINKER:--wrap=${call})
endforeach()
