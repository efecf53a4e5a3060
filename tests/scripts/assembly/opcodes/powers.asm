.function void show(float x) load float x format ".6f" print .end_function

.program p .trigger_on_init
  ldc_float 1 fexp call show                               ; expect: 2.718282
  ldc_float 1000 fexp call show                            ; expect: inf
  ldc_float 10 flog call show                              ; expect: 2.302585
  ldc_float 0 flog call show                               ; expect: -inf
  ldc_float -1 flog call show                              ; expect: nan
  ldc_float 2 ldc_float 0.5 fpow call show                 ; expect: 1.414214
  ldc_float -2 ldc_float 3 fpow call show                  ; expect: -8.000000
  ldc_float -2 ldc_float 0.5 fpow call show                ; expect: nan
  ldc_float 10 ldc_float 20 ldc_float 0.25 flerp call show ; expect: 12.500000
  ldc_float 10 ldc_float 20 ldc_float 2 flerp call show    ; expect: 30.000000
.end_program
