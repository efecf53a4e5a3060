# pxd_add_scripts(<target> [DESTINATION <folder>] [CLASSIC] <file>...)
#
# Compiles each source or assembly file to <folder>/<stem>.cde before the target is built, and again when it or one of its
# imports changes. The folder counts from the current build folder, and is `scripts` unless told. The target is made if
# there is none. A cross build sets PXD_SCRIPT_COMPILER to a pxdc that runs on the build machine.
cmake_policy(PUSH)
cmake_policy(SET CMP0116 NEW)
cmake_policy(SET CMP0057 NEW)

function(pxd_add_scripts target)
  cmake_parse_arguments(PARSE_ARGV 1 arg CLASSIC DESTINATION "")
  if(NOT arg_DESTINATION)
    set(arg_DESTINATION scripts)
  endif()
  get_filename_component(folder "${arg_DESTINATION}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  set(format native)
  if(arg_CLASSIC)
    set(format classic)
  endif()
  set(compiler pxd::pxdc)
  if(PXD_SCRIPT_COMPILER)
    set(compiler "${PXD_SCRIPT_COMPILER}")
  endif()

  set(outputs "")
  foreach(file IN LISTS arg_UNPARSED_ARGUMENTS)
    get_filename_component(input "${file}" ABSOLUTE)
    get_filename_component(stem "${file}" NAME_WLE)
    set(output "${folder}/${stem}.cde")
    if(output IN_LIST outputs)
      message(FATAL_ERROR "pxd_add_scripts: two files would become ${output}; give one a DESTINATION of its own")
    endif()
    string(MD5 key "${output}")
    set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/pxd-${key}.d")
    # A relative name keeps the build machine's folders out of the binary's line table.
    file(RELATIVE_PATH name "${CMAKE_CURRENT_SOURCE_DIR}" "${input}")
    add_custom_command(OUTPUT "${output}"
                       COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
                       COMMAND ${compiler} "${name}" "${output}" "${depfile}" ${format}
                       DEPENDS "${input}" ${compiler} DEPFILE "${depfile}" WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
                       COMMENT "Compiling ${name}" VERBATIM)
    list(APPEND outputs "${output}")
  endforeach()

  if(TARGET ${target})
    string(MD5 key "${outputs}")
    string(SUBSTRING ${key} 0 8 key)
    add_custom_target(${target}-scripts-${key} DEPENDS ${outputs})
    add_dependencies(${target} ${target}-scripts-${key})
  else()
    add_custom_target(${target} ALL DEPENDS ${outputs})
  endif()
endfunction()

cmake_policy(POP)
