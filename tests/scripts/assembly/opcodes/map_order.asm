.global map(int, string) names
.function void showInt(int n) iload n cast_inttostring print .end_function

.program p .trigger_on_init
  iconst_3 ldc_string "c" iconst_1 ldc_string "a" iconst_2 ldc_string "b"
  map_new map(int, string) 3 gstore names
  gload names
  iconst_3 map_remove global names call showInt       ; expect: 1
  iconst_3 map_remove global names call showInt       ; expect: 0
  iconst_3 ldc_string "c" set global names 1
  gload names map_keys cast_tostring int[] print      ; expect: [1, 2, 3]
  gload names map_values cast_tostring string[] print ; expect: [a, b, c]
  dup map_keys cast_tostring int[] print              ; expect: [3, 1, 2]
  gload names if_unequal done
  ldc_string "equal in any order" print               ; expect: equal in any order
  done:
.end_program
