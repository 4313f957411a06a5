add_executable(sigdec_measure ${CMAKE_CURRENT_LIST_DIR}/measure.cpp)
target_link_libraries(sigdec_measure PRIVATE sigdec::core)
add_dependencies(sigdec_measure sigdec_plugins)
