# The flags of every target of this project. They are private, so a parent project's stay as they are.
function(pxd_configure target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 /utf-8 /fp:precise $<$<BOOL:${PXD_WERROR}>:/WX>)
  else()
    # Fusing a multiplication with an addition would make floats differ between processors.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow -ffp-contract=off
                                             $<$<BOOL:${PXD_WERROR}>:-Werror>)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 sees overlapping copies in correct uses of std::string.
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  if(CMAKE_UNITY_BUILD AND NOT MSVC)
    # There, a local name would be said to hide another file's private one.
    target_compile_options(${target} PRIVATE -Wno-shadow $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wshadow=local>)
  endif()
  if(EMSCRIPTEN)
    # Without -fexceptions, nothing can be caught. The two warnings would fire wherever a size has 32 bits.
    target_compile_options(${target} PRIVATE -fexceptions -Wno-sign-conversion -Wno-shorten-64-to-32)
    target_link_options(${target} PUBLIC -fexceptions)
  endif()
  if(PXD_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${PXD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
    target_link_options(${target} PUBLIC -fsanitize=${PXD_SANITIZE})
  endif()
endfunction()
