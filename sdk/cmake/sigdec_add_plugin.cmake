# sigdec_add_plugin(<target> <sources>...)
# Builds <target>.so, a plugin that exports nothing but its entry points.
function(sigdec_add_plugin target)
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE sigdec::sdk)
  set_target_properties(${target} PROPERTIES
    PREFIX ""
    C_VISIBILITY_PRESET hidden
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
  # A missing symbol fails the link, not the run. Sanitizers leave theirs to the program.
  if(NOT SIGDEC_SANITIZE AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    target_link_options(${target} PRIVATE LINKER:-z,defs)
  endif()
endfunction()
