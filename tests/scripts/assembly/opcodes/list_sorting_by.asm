.function void showInt(int n) iload n cast_inttostring print .end_function

.program p .trigger_on_init
  ldc_string "a b c d" ldc_string " " str_split store string[] 1
  iconst_2 iconst_1 iconst_2 iconst_1 list_new int[] 4
  list_sort_by string[] 1 call showInt         ; expect: 1
  load string[] 1 cast_tostring string[] print ; expect: [b, d, a, c]

  ; Too few keys change nothing.
  ldc_float 2 ldc_float 1 list_new float[] 2
  list_sort_by string[] 1 call showInt         ; expect: 0
  load string[] 1 cast_tostring string[] print ; expect: [b, d, a, c]
.end_program
