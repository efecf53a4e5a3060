; fire in frame 5: event alarm "north gate" 3 0.5
; fire in frame 9: event alarm 1
.program guard(string where, int count)
  .trigger_on "alarm"
  aload where iload count concat 2 print  ; expect in frame 1: vault2
.end_program                              ; expect in frame 5: north gate3
                                          ; expect log in frame 9: alarm
.program thief
  .trigger_on_init
  ldc_string "alarm" ldc_string "vault" iconst_2 emit 2
  ldc_string "dawn" wait                  ; fire in frame 12: event dawn
  ldc_string "awake" print                ; expect in frame 12: awake
.end_program
