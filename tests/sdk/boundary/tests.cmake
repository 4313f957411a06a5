# Sees only the frozen headers, like a plugin that was built when they were current.
add_library(test_plugin_v1 MODULE ${CMAKE_CURRENT_LIST_DIR}/offsets.c)
target_include_directories(test_plugin_v1 PRIVATE ${CMAKE_CURRENT_LIST_DIR}/v1)
target_link_libraries(test_plugin_v1 PRIVATE m)
set_target_properties(test_plugin_v1 PROPERTIES
  PREFIX "" OUTPUT_NAME offsets LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/v1)
