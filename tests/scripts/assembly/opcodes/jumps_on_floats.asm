; Each function returns 1 if its opcode jumps.

.function int if_fcmpeq_jumps(float a, float b)
  load float a load float b if_fcmpeq yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_fcmpne_jumps(float a, float b)
  load float a load float b if_fcmpne yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_fcmplt_jumps(float a, float b)
  load float a load float b if_fcmplt yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_fcmple_jumps(float a, float b)
  load float a load float b if_fcmple yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_fcmpgt_jumps(float a, float b)
  load float a load float b if_fcmpgt yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_fcmpge_jumps(float a, float b)
  load float a load float b if_fcmpge yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_fcmpnlt_jumps(float a, float b)
  load float a load float b if_fcmpnlt yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_fcmpnle_jumps(float a, float b)
  load float a load float b if_fcmpnle yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_fcmpngt_jumps(float a, float b)
  load float a load float b if_fcmpngt yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function
.function int if_fcmpnge_jumps(float a, float b)
  load float a load float b if_fcmpnge yes  iconst_0 ireturn  yes: iconst_1 ireturn
.end_function

.program p
  .trigger_on_init
  ldc_float -1.5 ldc_float 0.5 call if_fcmpeq_jumps concat 1 print  ; expect: 0
  ldc_float -0.0 ldc_float 0 call if_fcmpeq_jumps concat 1 print    ; expect: 1
  ldc_float 1.5 ldc_float 0.5 call if_fcmpeq_jumps concat 1 print   ; expect: 0
  ldc_float nan ldc_float 0.5 call if_fcmpeq_jumps concat 1 print   ; expect: 0

  ldc_float -1.5 ldc_float 0.5 call if_fcmpne_jumps concat 1 print  ; expect: 1
  ldc_float -0.0 ldc_float 0 call if_fcmpne_jumps concat 1 print    ; expect: 0
  ldc_float 1.5 ldc_float 0.5 call if_fcmpne_jumps concat 1 print   ; expect: 1
  ldc_float nan ldc_float 0.5 call if_fcmpne_jumps concat 1 print   ; expect: 1

  ldc_float -1.5 ldc_float 0.5 call if_fcmplt_jumps concat 1 print  ; expect: 1
  ldc_float -0.0 ldc_float 0 call if_fcmplt_jumps concat 1 print    ; expect: 0
  ldc_float 1.5 ldc_float 0.5 call if_fcmplt_jumps concat 1 print   ; expect: 0
  ldc_float nan ldc_float 0.5 call if_fcmplt_jumps concat 1 print   ; expect: 0

  ldc_float -1.5 ldc_float 0.5 call if_fcmple_jumps concat 1 print  ; expect: 1
  ldc_float -0.0 ldc_float 0 call if_fcmple_jumps concat 1 print    ; expect: 1
  ldc_float 1.5 ldc_float 0.5 call if_fcmple_jumps concat 1 print   ; expect: 0
  ldc_float nan ldc_float 0.5 call if_fcmple_jumps concat 1 print   ; expect: 0

  ldc_float -1.5 ldc_float 0.5 call if_fcmpgt_jumps concat 1 print  ; expect: 0
  ldc_float -0.0 ldc_float 0 call if_fcmpgt_jumps concat 1 print    ; expect: 0
  ldc_float 1.5 ldc_float 0.5 call if_fcmpgt_jumps concat 1 print   ; expect: 1
  ldc_float nan ldc_float 0.5 call if_fcmpgt_jumps concat 1 print   ; expect: 0

  ldc_float -1.5 ldc_float 0.5 call if_fcmpge_jumps concat 1 print  ; expect: 0
  ldc_float -0.0 ldc_float 0 call if_fcmpge_jumps concat 1 print    ; expect: 1
  ldc_float 1.5 ldc_float 0.5 call if_fcmpge_jumps concat 1 print   ; expect: 1
  ldc_float nan ldc_float 0.5 call if_fcmpge_jumps concat 1 print   ; expect: 0

  ldc_float -1.5 ldc_float 0.5 call if_fcmpnlt_jumps concat 1 print ; expect: 0
  ldc_float -0.0 ldc_float 0 call if_fcmpnlt_jumps concat 1 print   ; expect: 1
  ldc_float 1.5 ldc_float 0.5 call if_fcmpnlt_jumps concat 1 print  ; expect: 1
  ldc_float nan ldc_float 0.5 call if_fcmpnlt_jumps concat 1 print  ; expect: 1

  ldc_float -1.5 ldc_float 0.5 call if_fcmpnle_jumps concat 1 print ; expect: 0
  ldc_float -0.0 ldc_float 0 call if_fcmpnle_jumps concat 1 print   ; expect: 0
  ldc_float 1.5 ldc_float 0.5 call if_fcmpnle_jumps concat 1 print  ; expect: 1
  ldc_float nan ldc_float 0.5 call if_fcmpnle_jumps concat 1 print  ; expect: 1

  ldc_float -1.5 ldc_float 0.5 call if_fcmpngt_jumps concat 1 print ; expect: 1
  ldc_float -0.0 ldc_float 0 call if_fcmpngt_jumps concat 1 print   ; expect: 1
  ldc_float 1.5 ldc_float 0.5 call if_fcmpngt_jumps concat 1 print  ; expect: 0
  ldc_float nan ldc_float 0.5 call if_fcmpngt_jumps concat 1 print  ; expect: 1

  ldc_float -1.5 ldc_float 0.5 call if_fcmpnge_jumps concat 1 print ; expect: 1
  ldc_float -0.0 ldc_float 0 call if_fcmpnge_jumps concat 1 print   ; expect: 0
  ldc_float 1.5 ldc_float 0.5 call if_fcmpnge_jumps concat 1 print  ; expect: 0
  ldc_float nan ldc_float 0.5 call if_fcmpnge_jumps concat 1 print  ; expect: 1
.end_program
