# The package `veil`. In the build folder it is importable from python/; pip installs the component
# `python`, which has the tools and the shared libraries too.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native native.cpp)
target_link_libraries(_native PRIVATE veil::veil)
# Another module of the process may have a CaDiCaL of its own.
target_link_options(_native PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
set_target_properties(_native PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/veil
  INSTALL_RPATH $ORIGIN/lib)
add_custom_target(python_package DEPENDS _native)

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} veil/*.py* veil/py.typed)
list(FILTER files EXCLUDE REGEX __pycache__)
foreach(file IN LISTS files)
  configure_file(${file} ${file} COPYONLY)
endforeach()

if(NOT SKBUILD)
  return()
endif()

set(tools cert-synth dpw-synth privacy-check ltl2aut)
if(VEIL_PREBUILT)
  list(TRANSFORM tools PREPEND ${VEIL_PREBUILT}/bin/)
  install(PROGRAMS ${tools} DESTINATION veil/bin COMPONENT python)
else()
  add_dependencies(python_package ${tools})
  install(TARGETS ${tools} DESTINATION veil/bin COMPONENT python)
endif()
install(TARGETS _native DESTINATION veil COMPONENT python)
install(FILES ${files} DESTINATION veil COMPONENT python)
install(FILES _veil_launcher.py DESTINATION . COMPONENT python)

# All shared libraries but those of C and C++ themselves come along, each under the name by which
# it is loaded, since a wheel holds no links. So do their notices, where the system has them.
install(CODE "set(module $<TARGET_FILE:_native>)" COMPONENT python)
install(SCRIPT bundle.cmake COMPONENT python)
