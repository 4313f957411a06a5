sigdec_add_plugin(unruly ${CMAKE_CURRENT_LIST_DIR}/unruly.cpp)
set_target_properties(unruly PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/unruly)
