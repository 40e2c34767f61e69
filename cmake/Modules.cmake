# Half of the time to compile a file goes to these headers, so they are compiled once.
set(standard_headers algorithm array atomic chrono deque functional map memory mutex optional set
  span string unordered_map unordered_set variant vector fmt/format.h)
list(TRANSFORM standard_headers REPLACE ".+" "<\\0>")

function(veil_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # It warns wrongly about std::string concatenation.
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-stringop-overflow -Wno-array-bounds)
  endif()
endfunction()

# Lets a target's users include "FOLDER/x.hpp", and nothing else of lib/.
function(veil_expose_folder target folder)
  set(root ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${root}/${parent})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/lib/${folder} ${root}/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()

# veil_module(FOLDER [USES modules...] [LINKS libraries...]) makes lib/FOLDER the target veil_NAME,
# after the last part of its path. It can include only the modules that it uses, directly or not.
# Folders that include each other are one module: veil_module(NAME FOLDERS folders... ...).
function(veil_module folder)
  cmake_parse_arguments(PARSE_ARGV 1 MODULE "" "" "FOLDERS;USES;LINKS")
  list(TRANSFORM MODULE_USES PREPEND veil_)
  cmake_path(GET folder FILENAME name)
  if(NOT MODULE_FOLDERS)
    set(MODULE_FOLDERS ${folder})
  endif()
  add_library(veil_${name} STATIC)
  veil_compile_options(veil_${name})
  foreach(part IN LISTS MODULE_FOLDERS)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/${part}/*.cpp)
    target_sources(veil_${name} PRIVATE ${sources})
    veil_expose_folder(veil_${name} ${part})
  endforeach()
  target_link_libraries(veil_${name} PUBLIC ${MODULE_USES} PRIVATE fmt::fmt ${MODULE_LINKS})
  if(name STREQUAL "base")
    target_precompile_headers(veil_base PRIVATE ${standard_headers})
  else()
    target_precompile_headers(veil_${name} REUSE_FROM veil_base)
  endif()
  set_property(GLOBAL APPEND PROPERTY VEIL_MODULES veil_${name})
endfunction()

# veil_test(FOLDER USES modules...) makes tests/FOLDER the test program NAME_test.
function(veil_test folder)
  cmake_parse_arguments(PARSE_ARGV 1 TEST "" "" "USES")
  list(TRANSFORM TEST_USES PREPEND veil_)
  cmake_path(GET folder FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*.cpp)
  add_executable(${name}_test ${sources})
  veil_compile_options(${name}_test)
  # The time goes to the library; optimizing Catch2's macros only slows the build.
  target_compile_options(${name}_test PRIVATE -O0)
  target_precompile_headers(${name}_test REUSE_FROM veil_test_helpers)
  target_link_libraries(${name}_test PRIVATE veil_test_helpers ${TEST_USES})
  set_target_properties(${name}_test PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_test(NAME ${name} COMMAND ${name}_test)
  set_tests_properties(${name} PROPERTIES LABELS unit)
  add_dependencies(unit_tests ${name}_test)
endfunction()
