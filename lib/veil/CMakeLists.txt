# The library that users link is one archive with every module in it, and one header.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(veil STATIC ${sources})
add_library(veil::veil ALIAS veil)
veil_compile_options(veil)
get_property(modules GLOBAL PROPERTY VEIL_MODULES)
foreach(module IN LISTS modules)
  target_sources(veil PRIVATE $<TARGET_OBJECTS:${module}>)
endforeach()
set_source_files_properties(veil.cpp PROPERTIES
  COMPILE_DEFINITIONS VEIL_VERSION="${PROJECT_VERSION}")
target_include_directories(veil
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(veil PRIVATE fmt::fmt TBB::tbb cadical::cadical clp::clp Threads::Threads)
