.global int mask = 0xFF000000
.global bool open = true
.global bool shut = false
.global bool lit = 1

.program p
  .trigger_on_init
  ldc_int +0x10 concat 1 print                    ; expect: 16
  ldc_int -0x80000000 concat 1 print              ; expect: -2147483648
  ldc_int 0x80000000 concat 1 print               ; expect: -2147483648
  ldc_int 0xFFFFFFFF concat 1 print               ; expect: -1
  ldc_int 010 concat 1 print                      ; expect: 10
  ldc_int true ldc_int false concat 2 print       ; expect: 10
  iinc 1 0XFFFFFFFE iload 1 concat 1 print        ; expect: -2
  gload mask concat 1 print                       ; expect: -16777216
  gload open gload shut gload lit concat 3 print  ; expect: 101
  ldc_float 0x10 concat 1 print                   ; expect: 16
  ldc_float -0X10 concat 1 print                  ; expect: -16
  ldc_float +1e-3 concat 1 print                  ; expect: 0.001
  ldc_float nan_0x7ff8000000000001 concat 1 print ; expect: nan
  ldc_string "C:\new" print                       ; expect: C:\new
  ldc_string $"\"\u{1F525}\x41" print             ; expect: "🔥A
.end_program
