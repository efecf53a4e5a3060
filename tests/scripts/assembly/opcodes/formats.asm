.program p .trigger_on_init
  ldc_int -95 format "05d" print                           ; expect: -0095
  ldc_int 255 format "+x" print                            ; expect: +ff
  ldc_int 255 format "X" print                             ; expect: FF
  iconst_3 format ".1f" print                              ; expect: 3.0
  ldc_float 3.14159 format "*>8.2f" print                  ; expect: ****3.14
  ldc_float 1234.5 format ".2e" print                      ; expect: 1.23e+03
  ldc_float 0.256 format ".1%" print                       ; expect: 25.6%
  ldc_string "tür" format "·^7" print                      ; expect: ··tür··
  ldc_string "türen" format "_<4.2" print                  ; expect: tü__
  iconst_1 format "1000" str_length cast_inttostring print ; expect: 1000
.end_program
