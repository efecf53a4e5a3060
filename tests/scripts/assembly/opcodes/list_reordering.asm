.function void show(int[] list) load int[] list cast_tostring int[] print .end_function

.program p .trigger_on_init
  fill:
  iload 2 list_push int[] 1
  iinc 2 1 iload 2 ldc_int 12 if_icmplt fill
  list_reverse int[] 1
  load int[] 1 call show      ; expect: [11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0]
  load int[] 1
  list_shuffle int[] 1
  load int[] 1 if_equal same
  ldc_string "shuffled" print ; expect: shuffled
  same:
  list_sort int[] 1
  load int[] 1 call show      ; expect: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
  list_reverse int[] 3
  list_shuffle int[] 3
  load int[] 3 call show      ; expect: []
.end_program
