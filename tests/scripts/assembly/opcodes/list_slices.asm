.function void show(int[] list) load int[] list cast_tostring int[] print .end_function
.function void showInt(int n) iload n cast_inttostring print .end_function

.program p .trigger_on_init
  ldc_int 10 ldc_int 20 ldc_int 30 ldc_int 20 list_new int[] 4 store int[] 1

  load int[] 1 iconst_1 iconst_2 list_slice call show           ; expect: [20, 30]
  load int[] 1 iconst_3 ldc_int 2147483647 list_slice call show ; expect: [20]
  load int[] 1 ldc_int -1 iconst_2 list_slice call show         ; expect: [10]
  load int[] 1 iconst_4 iconst_1 list_slice call show           ; expect: []
  load int[] 1 iconst_1 ldc_int -1 list_slice call show         ; expect: []
  load int[] 1 ldc_int 20 list_find call showInt                ; expect: 1
  load int[] 1 ldc_int 25 list_find call showInt                ; expect: -1
.end_program
