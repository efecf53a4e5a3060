.function void showInt(int n) iload n cast_inttostring print .end_function

.program p .trigger_on_init
  ldc_float 1 vec_splat vec2 ldc_float 2 vec_splat vec2 list_new vec2[] 2 store vec2[] 1
  iconst_1 ldc_float 3 ldc_float 4 vec_new vec2 list_insert vec2[] 1
  load vec2[] 1 cast_tostring vec2[] print                                      ; expect: [(1, 1), (3, 4), (2, 2)]
  load vec2[] 1 ldc_float 2 vec_splat vec2 list_find call showInt               ; expect: 2
  load vec2[] 1 ldc_float 1 ldc_float 3 vec_new vec2 list_contains call showInt ; expect: 0
  list_reverse vec2[] 1
  iconst_0 list_remove vec2[] 1
  cast_tostring vec2 print                                                      ; expect: (2, 2)
  load vec2[] 1 iconst_0 list_get cast_tostring vec2 print                      ; expect: (3, 4)
  load vec2[] 1 list_length call showInt                                        ; expect: 2
.end_program
