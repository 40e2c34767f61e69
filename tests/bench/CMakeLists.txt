find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

foreach(name IN ITEMS generators campaign reproduce tune cores)
  add_test(NAME bench_${name}
    COMMAND Python3::Interpreter -B -m unittest test_${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(bench_${name} PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_SOURCE_DIR}/bench;VEIL_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
endforeach()

# It starts a job on every core.
set_tests_properties(bench_reproduce PROPERTIES RUN_SERIAL TRUE LABELS slow)
