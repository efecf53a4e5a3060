.global int score = 10
.global string name = "hero"
.const float speed = 1.5
.const int most = call answer

.function int answer() ldc_int 42 ireturn .end_function

.program p
  .trigger_on_init
  iconst_1 iconst_2 nop pop dup iadd concat 1 print               ; expect: 2
  ldc_string "ab" dup aadd print                                  ; expect: abab
  iload 1 aload 1 load float 1 concat 3 print                     ; expect: 00
  zero int zero string zero float concat 3 print                  ; expect: 00
  zero string[] list_length concat 1 print                        ; expect: 0

  ; One slot holds a variable for each type.
  iconst_4 istore 1  ldc_string "four" astore 1  ldc_float 4.5 store float 1
  iload 1 aload 1 load float 1 concat 3 print                     ; expect: 4four4.5
  load int 1 load string 1 concat 2 print                         ; expect: 4four

  ; A value on the stack does not follow its variable.
  iload 1 iinc 1 -6 iload 1 concat 2 print                        ; expect: 4-2
  gload score iconst_3 gstore score gload score concat 2 print    ; expect: 103

  gload name gload speed gload most concat 3 print                ; expect: hero1.542
  iconst_5 update imul global score gload score concat 2 print    ; expect: 315
  ldc_string "!" update aadd string 1 aload 1 concat 2 print      ; expect: fourfour!
  ldc_float 2 update fdiv float 1 pop load float 1 concat 1 print ; expect: 2.25
  iconst_2 set global score gload score concat 1 print            ; expect: 2
.end_program
