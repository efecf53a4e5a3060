.program p
  .trigger_on_init
  ldc_string "tor" ldc_string "ch" aadd print                                   ; expect: torch
  ldc_string "a" iconst_1 ldc_float 0.5 concat 3 print                          ; expect: a10.5
  concat 0 str_length concat 1 print                                            ; expect: 0
  ldc_string "dör🔥" str_length concat 1 print                                   ; expect: 4
  ldc_string "dör🔥!" iconst_1 iconst_3 str_substring print                      ; expect: ör🔥
  ldc_string "door" iconst_2 ldc_int 2147483647 str_substring print             ; expect: or
  ldc_string "door" iconst_5 iconst_1 str_substring str_length concat 1 print   ; expect: 0
  ldc_string "door" iconst_1 ldc_int -1 str_substring str_length concat 1 print ; expect: 0
  ldc_string "dör dör" ldc_string "r" str_find concat 1 print                   ; expect: 2
  ldc_string "door" ldc_string "x" str_find concat 1 print                      ; expect: -1
  ldc_string "door" ldc_string "" str_find concat 1 print                       ; expect: 0
.end_program
