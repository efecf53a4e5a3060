.program p .trigger_on_init
  ldc_string $" \t a b\n" str_trim ldc_string "|" aadd print          ; expect: a b|
  ldc_string "  " str_trim ldc_string "|" aadd print                  ; expect: |
  ldc_string "Tür 7, дверь" str_upper print                           ; expect: TÜR 7, ДВЕРЬ
  ldc_string "TÜR 7, ДВЕРЬ" str_lower print                           ; expect: tür 7, дверь
  ldc_string "a-b-c" ldc_string "-" ldc_string "--" str_replace print ; expect: a--b--c
  ldc_string "aaa" ldc_string "aa" ldc_string "b" str_replace print   ; expect: ba
  ldc_string "abc" ldc_string "" ldc_string "x" str_replace print     ; expect: abc
.end_program
