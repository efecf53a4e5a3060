; Regions nest, and each path leaves them as it has entered them.

.function void naps() iconst_1 sleep .end_function

.program unclosed
  block ; expect error: this path reaches the end of 'unclosed' inside a block; close that first
.end_program

.program returnsInside
  atomic return ; expect error: this returns inside an atomic; close that first
.end_program

.program jumpsIn
  iconst_1 ifeq inside block inside: leave ; expect error: a jump cannot enter or leave a region
.end_program

.program jumpsAcross
  iconst_1 ifeq other block goto both other: block both: leave ; expect error: inside a block of its own
.end_program

.program leavesNothing
  leave ; expect error: leave has nothing to close inside no region
.end_program

.program leavesCleanup
  defer cleanup leave return cleanup: leave ; expect error: leave has nothing to close inside a cleanup
.end_program

.program leavesBranch
  branch body leave return body: leave ; expect error: leave has nothing to close inside a branch's code
.end_program

.program strayDeferEnd
  defer_end ; expect error: defer_end must stand directly inside a cleanup, and this is inside no region
.end_program

.program strayBranchEnd
  branch body leave return body: block branch_end ; expect error: branch_end must stand directly inside a branch's code, and this is inside a block
.end_program

.program strayEscape
  escape out out: nop ; expect error: escape must stand directly inside a branch's code
.end_program

.program withOperands
  iconst_1 block leave pop ; expect error: block needs an empty stack
.end_program

.program sleepsInAtomic
  atomic iconst_1 sleep leave ; expect error: sleep can wait, so it cannot stand inside an atomic or a cleanup
.end_program

.program callsInCleanup
  defer cleanup leave return cleanup: call naps defer_end ; expect error: 'naps' can wait, so it cannot be called inside
.end_program

.program racesInAtomic
  atomic race fork body await leave leave return body: branch_end ; expect error: can wait, so it cannot stand inside an atomic
.end_program

.program noFork
  race await leave ; expect error: one fork or more and then await must follow
.end_program

.program noAwait
  sync fork body leave return body: branch_end ; expect error: one fork or more and then await must follow
.end_program

.program jumpsToFork
  race again: fork body await goto again body: branch_end ; expect error: with no jump to any of them
.end_program

.program strayFork
  fork body return body: branch_end ; expect error: fork can only follow a race or a sync
.end_program

.program strayAwait
  await ; expect error: await can only follow a race or a sync
.end_program
