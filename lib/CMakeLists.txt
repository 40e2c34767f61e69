# The layers, from the ground up.
veil_module(support/base)
veil_module(runtime FOLDERS support/os support/limits support/tasks
  USES base LINKS TBB::tbb Threads::Threads)
veil_module(support/text USES runtime)
veil_module(support/dd USES runtime)
veil_module(support/sat USES runtime LINKS cadical::cadical)
veil_module(support/numbers USES runtime LINKS Boost::headers)
veil_module(support/lp USES numbers LINKS clp::clp)
veil_module(ltl USES dd text)
veil_module(automata USES ltl LINKS Boost::headers)
veil_module(machine USES automata numbers)
veil_module(model/system USES automata)
veil_module(symbolic USES machine system)
veil_module(games USES automata)
veil_module(determinize USES automata)
veil_module(problem USES machine)
veil_module(objective USES problem)
veil_module(guard USES problem system)
veil_module(check USES problem determinize lp sat)
veil_module(portfolio USES objective symbolic)
veil_module(model/listed USES objective)
veil_module(solvers/safraless USES portfolio listed)
veil_module(solvers/dpw USES portfolio games determinize)
veil_module(solvers/bounded USES portfolio check sat)
veil_module(solvers/knowledge USES portfolio check)
veil_module(solvers/average USES portfolio listed)
veil_module(solvers/posterior USES average check)
veil_module(solvers/independence USES average LINKS Boost::headers)
veil_module(hiding USES portfolio check sat)
veil_module(io USES guard symbolic sat LINKS nlohmann_json::nlohmann_json)
veil_module(explain USES io hiding)
veil_module(driver USES explain bounded safraless dpw knowledge posterior independence)
add_subdirectory(veil)

# Only the headers: see kernels.cpp.
target_include_directories(veil_safraless SYSTEM PRIVATE
  $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)

# The thread sanitizer cannot see the synchronization inside a packaged oneTBB. All calls to it are
# in this file, which declares its hand-overs instead of being instrumented.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
  set_source_files_properties(support/tasks/workers.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread
    COMPILE_DEFINITIONS VEIL_THREAD_SANITIZER
    SKIP_PRECOMPILE_HEADERS ON)
endif()
