.function void showInt(int n) iload n cast_inttostring print .end_function
.function void showFloat(float x) load float x cast_tostring float print .end_function

.program p .trigger_on_init
  ldc_int -2147483648 isign call showInt ; expect: -1
  iconst_0 isign call showInt            ; expect: 0
  iconst_5 isign call showInt            ; expect: 1
  ldc_float -0.001 fsign call showFloat  ; expect: -1
  ldc_float 0 fsign call showFloat       ; expect: 0
  ldc_float inf fsign call showFloat     ; expect: 1
  ldc_float nan fsign call showFloat     ; expect: nan
.end_program
