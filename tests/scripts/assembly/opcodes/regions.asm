.struct Hit(int damage)

.program p .trigger_on_init
  .budget 500
  block
  defer cleanup
  branch ticks
  race fork slow fork quick await leave
  sync fork jumps await leave
  goto out
slow: ldc_int 1000 sleep branch_end
quick: ldc_string "quick" print branch_end ; expect in frame 0: quick
jumps: escape out
ticks:
  clock store float 1
  ldc_int 10 every float 1
  ldc_string "tick" print ; expect in frame 1: tick
  ldc_string "hit" iconst_3 emit 1
  branch_end
cleanup: ldc_string "cleanup" print defer_end
out:
  ldc_string "hit" listen Hit[] 2
  hear Hit[] 2 heard Hit[] 2 cast_tostring Hit print leave ; expect in frame 2: Hit(damage: 3)
  ldc_string "never" listen_once int[] 3 leave
  atomic owner spawn_for child pop leave
  owner ldc_string "nobody" send 0
  leave leave leave ; expect in frame 2: cleanup
.end_program

.program child
  ldc_string "child" print ; expect in frame 3: child
.end_program
