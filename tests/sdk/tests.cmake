sigdec_add_tests(sdk ${CMAKE_CURRENT_LIST_DIR})
