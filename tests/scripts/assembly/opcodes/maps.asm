.global map(string, int) stock
.function void showInt(int n) iload n cast_inttostring print .end_function

.program p .trigger_on_init
  ldc_string "rope" iconst_5 ldc_string "lamp" iconst_2 ldc_string "rope" iconst_3
  map_new map(string, int) 3 gstore stock
  gload stock cast_tostring map(string, int) print                 ; expect: {rope: 3, lamp: 2}
  gload stock map_length call showInt                              ; expect: 2
  gload stock ldc_string "lamp" map_get call showInt               ; expect: 2
  gload stock ldc_string "lamp" ldc_int -1 map_get_or call showInt ; expect: 2
  gload stock ldc_string "oil" ldc_int -1 map_get_or call showInt  ; expect: -1
  gload stock ldc_string "rope" map_contains call showInt          ; expect: 1
  gload stock ldc_string "Rope" map_contains call showInt          ; expect: 0
  zero map(string, int) map_length call showInt                    ; expect: 0
  gload stock ldc_string "oil" map_get pop                         ; expect fault: the map has no key "oil"
.end_program
