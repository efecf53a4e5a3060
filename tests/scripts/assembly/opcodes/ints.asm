.program p
  .trigger_on_init
  iconst_0 iconst_1 iconst_2 iconst_3 iconst_4 iconst_5 concat 6 print ; expect: 012345
  ldc_int 7 ldc_int -9 iadd concat 1 print                             ; expect: -2
  ldc_int 7 ldc_int 9 isub concat 1 print                              ; expect: -2
  ldc_int -7 ldc_int 9 imul concat 1 print                             ; expect: -63
  ldc_int -7 iconst_2 idiv concat 1 print                              ; expect: -3
  ldc_int -7 iconst_2 irem concat 1 print                              ; expect: -1
  ldc_int 7 ldc_int -2 irem concat 1 print                             ; expect: 1
  iconst_5 ineg concat 1 print                                         ; expect: -5
  ldc_int -5 iabs concat 1 print                                       ; expect: 5
  ldc_int -5 iconst_3 imin concat 1 print                              ; expect: -5
  ldc_int -5 iconst_3 imax concat 1 print                              ; expect: 3
  ldc_int 12 ldc_int 10 iand concat 1 print                            ; expect: 8
  ldc_int 12 ldc_int 10 ior concat 1 print                             ; expect: 14
  ldc_int 12 ldc_int 10 ixor concat 1 print                            ; expect: 6
  iconst_5 inot concat 1 print                                         ; expect: -6
  iconst_3 iconst_4 ishl concat 1 print                                ; expect: 48
  iconst_3 ldc_int 33 ishl concat 1 print                              ; expect: 6
  ldc_int -16 iconst_2 ishr concat 1 print                             ; expect: -4
  ldc_int 16 ldc_int 34 ishr concat 1 print                            ; expect: 4

  ; Overflow wraps.
  ldc_int 2147483647 iconst_1 iadd concat 1 print                      ; expect: -2147483648
  ldc_int -2147483648 iconst_1 isub concat 1 print                     ; expect: 2147483647
  ldc_int 65536 ldc_int 65537 imul concat 1 print                      ; expect: 65536
  ldc_int -2147483648 ldc_int -1 idiv concat 1 print                   ; expect: -2147483648
  ldc_int -2147483648 ldc_int -1 irem concat 1 print                   ; expect: 0
  ldc_int -2147483648 ineg concat 1 print                              ; expect: -2147483648
  ldc_int -2147483648 iabs concat 1 print                              ; expect: -2147483648
.end_program
