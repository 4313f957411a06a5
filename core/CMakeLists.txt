file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(sigdec_core SHARED ${sources})
add_library(sigdec::core ALIAS sigdec_core)
target_include_directories(sigdec_core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_link_libraries(sigdec_core
  PUBLIC sigdec::sdk nlohmann_json::nlohmann_json
  PRIVATE Boost::headers Eigen3::Eigen fmt::fmt TBB::tbb ${CMAKE_DL_LIBS})
target_compile_definitions(sigdec_core PRIVATE
  BOOST_DLL_USE_STD_FS SIGDEC_VERSION="${PROJECT_VERSION}")
target_compile_options(sigdec_core PRIVATE -fno-semantic-interposition)
target_link_options(sigdec_core PRIVATE LINKER:-Bsymbolic-functions)
set_target_properties(sigdec_core PROPERTIES
  OUTPUT_NAME sigdec EXPORT_NAME core SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${SIGDEC_LIBRARY_DIR})
