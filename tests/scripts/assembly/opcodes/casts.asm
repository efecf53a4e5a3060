.program p
  .trigger_on_init
  ldc_int -2147483648 cast_inttostring print                        ; expect: -2147483648
  iconst_0 cast_booltostring print                                  ; expect: false
  ldc_int -7 cast_booltostring print                                ; expect: true
  ldc_string "-42 gold" cast_stringtoint concat 1 print             ; expect: -42
  ldc_string "gold" cast_stringtoint concat 1 print                 ; expect: 0
  ldc_string "99999999999999999999" cast_stringtoint concat 1 print ; expect: 2147483647
  ldc_string "-99999999999" cast_stringtoint concat 1 print         ; expect: -2147483648
  iconst_3 cast_inttofloat ldc_float 2 fdiv concat 1 print          ; expect: 1.5
  ldc_float -2.9 cast_floattoint concat 1 print                     ; expect: -2
  ldc_float 1e100 cast_floattoint concat 1 print                    ; expect: 2147483647
  ldc_float -inf cast_floattoint concat 1 print                     ; expect: -2147483648
  ldc_float nan cast_floattoint concat 1 print                      ; expect: 0
  ldc_string "2.5e-1m" cast_stringtofloat concat 1 print            ; expect: 0.25
  ldc_string "m" cast_stringtofloat concat 1 print                  ; expect: 0
  iconst_1 cast_tostring bool print                                 ; expect: true
  iconst_1 cast_tostring int print                                  ; expect: 1
  ldc_float 0.5 cast_tostring float print                           ; expect: 0.5
  iconst_1 iconst_0 list_new bool[] 2 cast_tostring bool[] print    ; expect: [true, false]
.end_program
