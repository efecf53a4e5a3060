.global map(string, int) stock

.program notAMap
  map_new int[] 0 ; expect error: map_new needs a map's type, not int[]
.end_program

.program halfAPair
  iconst_1 map_new map(string, int) 1 ; expect error: map_new needs 2 values on the stack
.end_program

.program swapped
  iconst_1 ldc_string "a" map_new map(string, int) 1 ; expect error: map_new needs an int
.end_program

.program counting
  zero int[] map_length ; expect error: map_length needs a map
.end_program

.program getting
  gload stock iconst_1 map_get ; expect error: map_get needs a string
.end_program

.program otherwise
  gload stock ldc_string "a" zero float map_get_or ; expect error: map_get_or needs an int
.end_program

.program containing
  gload stock zero float map_contains ; expect error: map_contains needs a string
.end_program

.program keys
  zero string map_keys ; expect error: map_keys needs a map
.end_program

.program values
  zero vec2 map_values ; expect error: map_values needs a map
.end_program

.program removingKey
  iconst_1 map_remove global stock ; expect error: map_remove needs a string
.end_program
