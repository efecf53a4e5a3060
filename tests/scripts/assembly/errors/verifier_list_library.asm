.program slicing
  zero string iconst_0 iconst_1 list_slice ; expect error: list_slice needs a list
.end_program

.program finding
  zero int[] zero string list_find ; expect error: list_find looks for a string in
.end_program

.program sorting
  list_sort vec2[] 1 ; expect error: list_sort cannot order
.end_program

.program keys
  zero vec2[] list_sort_by int[] 1 ; expect error: list_sort_by needs a list of ints, floats or strings
.end_program

.program reversing
  list_reverse string 1 ; expect error: list_reverse with 0 indices needs more levels of list
.end_program

.program shuffling
  list_shuffle map(string, int) 1 ; expect error: list_shuffle with 0 indices needs more levels of list
.end_program
