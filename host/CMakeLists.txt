# sigdec_add_host_library(<folder> <dependencies>...): the static library of one folder.
function(sigdec_add_host_library folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    add_library(sigdec_${folder} INTERFACE)
    target_include_directories(sigdec_${folder} INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
    target_link_libraries(sigdec_${folder} INTERFACE sigdec::core fmt::fmt ${ARGN})
    return()
  endif()
  add_library(sigdec_${folder} STATIC ${sources})
  target_include_directories(sigdec_${folder} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(sigdec_${folder} PUBLIC sigdec::core fmt::fmt ${ARGN})
endfunction()

sigdec_add_host_library(time)

sigdec_add_host_library(table sigdec_time)
include(table/libraries.cmake)

sigdec_add_host_library(data sigdec_table)

# As one unit each, the readers compile several times as fast, and inline across their files.
foreach(reader IN ITEMS sigdec_time sigdec_table sigdec_data)
  set_target_properties(${reader} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${reader} PRIVATE $<$<CONFIG:Release>:-O2>)
endforeach()

sigdec_add_host_library(output sigdec_data TBB::tbb)

sigdec_add_host_library(report sigdec_output)
find_path(SIGDEC_DYGRAPHS_DIR dygraph.min.js PATHS /usr/share/javascript/dygraphs REQUIRED
          DOC "The folder of dygraphs' script and style, from the package libjs-dygraphs")
file(GLOB assets CONFIGURE_DEPENDS report/assets/*)
list(APPEND assets ${SIGDEC_DYGRAPHS_DIR}/dygraph.min.js ${SIGDEC_DYGRAPHS_DIR}/dygraph.min.css)
add_custom_command(OUTPUT report_assets.cpp DEPENDS report/embed.cmake ${assets} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=report_assets.cpp "-DFILES=${assets}"
          -P ${CMAKE_CURRENT_SOURCE_DIR}/report/embed.cmake)
target_sources(sigdec_report PRIVATE report_assets.cpp)
set_source_files_properties(report_assets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(sigdec_program ${cli_sources})
target_link_libraries(sigdec_program PRIVATE sigdec_report Boost::program_options TBB::tbb)
target_compile_options(sigdec_program PRIVATE -O1 -ffunction-sections)
target_link_options(sigdec_program PRIVATE LINKER:--gc-sections)
set_target_properties(sigdec_program PROPERTIES
  OUTPUT_NAME sigdec RUNTIME_OUTPUT_DIRECTORY ${SIGDEC_PROGRAM_DIR})
add_dependencies(sigdec_program sigdec_plugins)
