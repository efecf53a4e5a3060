.function void show(float x) load float x format ".6f" print .end_function

.program p .trigger_on_init
  ldc_float 1 ftan call show     ; expect: 1.557408
  ldc_float 0.5 fasin call show  ; expect: 0.523599
  ldc_float 0.5 facos call show  ; expect: 1.047198
  ldc_float 1 fatan call show    ; expect: 0.785398
  ldc_float -inf fatan call show ; expect: -1.570796
  ldc_float 2 fasin call show    ; expect: nan
.end_program
