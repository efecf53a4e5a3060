; fire in frame 2: click door
; fire in frame 20: click window
; fire in frame 30: click door
.program door
  .trigger_on_click "door"
  time concat 1 print                    ; expect in frame 2: 0.032
  ldc_int 32 sleep  time concat 1 print  ; expect in frame 4: 0.064
  ldc_int 33 sleep  time concat 1 print  ; expect in frame 7: 0.112
  iconst_0 sleep    time concat 1 print  ; expect in frame 8: 0.128
  ldc_int -5 sleep  time concat 1 print  ; expect in frame 9: 0.144
  sleep_trig        time concat 1 print  ; expect in frame 30: 0.48
.end_program
