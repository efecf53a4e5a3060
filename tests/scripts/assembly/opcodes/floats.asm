.program p
  .trigger_on_init
  ldc_float 0.1 ldc_float 0.2 fadd concat 1 print                          ; expect: 0.30000000000000004
  ldc_float 1 ldc_float 2.5 fsub concat 1 print                            ; expect: -1.5
  ldc_float 1.5 ldc_float -1.5 fmul concat 1 print                         ; expect: -2.25
  ldc_float 1 ldc_float 8 fdiv concat 1 print                              ; expect: 0.125
  ldc_float -1 ldc_float 0 fdiv concat 1 print                             ; expect: -inf
  ldc_float 0 ldc_float 0 fdiv concat 1 print                              ; expect: nan
  ldc_float -7.5 ldc_float 2 frem concat 1 print                           ; expect: -1.5
  ldc_float 0.5 fneg concat 1 print                                        ; expect: -0.5
  ldc_float -0.5 fabs concat 1 print                                       ; expect: 0.5
  ldc_float 0.5 ldc_float -1.5 fmin concat 1 print                         ; expect: -1.5
  ldc_float 0.5 ldc_float -1.5 fmax concat 1 print                         ; expect: 0.5
  ldc_float 0.5 ldc_float nan fmin concat 1 print                          ; expect: 0.5
  ldc_float nan ldc_float 0.5 fmax concat 1 print                          ; expect: nan
  ldc_float -1.5 ffloor concat 1 print                                     ; expect: -2
  ldc_float -1.5 fceil concat 1 print                                      ; expect: -1
  ldc_float 2.5 fround concat 1 print                                      ; expect: 3
  ldc_float -2.5 fround concat 1 print                                     ; expect: -3
  ldc_float 0.49999999999999994 fround concat 1 print                      ; expect: 0
  ldc_float 6.25 fsqrt concat 1 print                                      ; expect: 2.5
  ldc_float -1 fsqrt concat 1 print                                        ; expect: nan

  ; In millionths.
  ldc_float 1 fsin ldc_float 1e6 fmul fround concat 1 print                ; expect: 841471
  ldc_float 1 fcos ldc_float 1e6 fmul fround concat 1 print                ; expect: 540302
  ldc_float 1 ldc_float -2 fatan2 ldc_float 1e6 fmul fround concat 1 print ; expect: 2677945
.end_program
