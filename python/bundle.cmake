# Runs at installation, with `module` set to the Python extension.
file(GET_RUNTIME_DEPENDENCIES MODULES ${module} RESOLVED_DEPENDENCIES_VAR libraries
  PRE_EXCLUDE_REGEXES "^(ld-linux|lib(c|m|dl|rt|pthread|gcc_s|stdc\\+\\+)\\.so)")
set(folder ${CMAKE_INSTALL_PREFIX}/veil)
find_program(dpkg dpkg-query)

# These are compiled into the module.
set(packages libcadical-dev libhwy-dev nlohmann-json3-dev libcli11-dev libboost-dev)
foreach(library IN LISTS libraries)
  get_filename_component(name ${library} NAME)
  file(REAL_PATH ${library} location)
  file(INSTALL ${location} DESTINATION ${folder}/lib RENAME ${name})
  if(dpkg)
    string(REGEX REPLACE "^/usr" "*" pattern ${location})
    execute_process(COMMAND ${dpkg} --search ${pattern} OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" owner "${owner}")
    list(APPEND packages ${owner})
  endif()
endforeach()

foreach(package IN LISTS packages)
  if(EXISTS /usr/share/doc/${package}/copyright)
    file(REAL_PATH /usr/share/doc/${package}/copyright notice)
    file(INSTALL ${notice} DESTINATION ${folder}/notices RENAME ${package}.txt)
  endif()
endforeach()
