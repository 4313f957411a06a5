sigdec_add_tests(classes ${CMAKE_CURRENT_LIST_DIR})
