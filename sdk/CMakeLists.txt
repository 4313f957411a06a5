add_library(sigdec_sdk INTERFACE)
add_library(sigdec::sdk ALIAS sigdec_sdk)
set_target_properties(sigdec_sdk PROPERTIES EXPORT_NAME sdk)
target_include_directories(sigdec_sdk INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(sigdec_sdk INTERFACE cxx_std_20)
# These let loops with sums and selects vectorise. Neither changes how NaN and infinity behave.
target_compile_options(sigdec_sdk INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-fopenmp-simd -fno-trapping-math -fno-math-errno>)

include(cmake/sigdec_add_plugin.cmake)
