.function void show(int[] list) load int[] list cast_tostring int[] print .end_function

.program p .trigger_on_init
  iconst_3 ldc_int -2147483648 ldc_int 2147483647 iconst_0 list_new int[] 4 store int[] 1
  load int[] 1
  list_sort int[] 1
  load int[] 1 call show ; expect: [-2147483648, 0, 3, 2147483647]
  call show              ; expect: [3, -2147483648, 2147483647, 0]

  ldc_float nan ldc_float inf ldc_float -1.5 ldc_float 0.25 list_new float[] 4 store float[] 2
  list_sort float[] 2
  load float[] 2 cast_tostring float[] print ; expect: [-1.5, 0.25, inf, nan]

  ldc_string "é" ldc_string "longbow of yew" ldc_string "longbow of ash" ldc_string "Z"
  list_new string[] 4 store string[] 3
  list_sort string[] 3
  load string[] 3 cast_tostring string[] print ; expect: [Z, longbow of ash, longbow of yew, é]
.end_program
