/* A C99 program that uses the whole C API of release 0.1.0. It must keep compiling and passing as it is. */

#include <pxd/pxd.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static pxd_manager* manager;
static char heard[1024];

static void check(int holds, int line) {
  if (holds) return;
  printf("line %d failed; heard '%s'; message '%s'\n", line, heard, pxd_message(manager));
  exit(1);
}
#define CHECK(condition) check(condition, __LINE__)
#define OK(call) CHECK((call) == PXD_OK)
#define FAILS(call, part) CHECK((call) == PXD_FAILED && strstr(pxd_message(manager), part) != NULL)
#define PLAYS(text) OK(pxd_run_frame(manager, 10000)), CHECK(strcmp(heard, text) == 0), heard[0] = '\0'

/* Other languages have these numbers and this layout written into them. */
static void checkConstants(void) {
  const int numbers[] = {PXD_OK,        PXD_FAILED,    PXD_VOID,     PXD_INT,         PXD_BOOL,
                         PXD_STRING,    PXD_FLOAT,     PXD_ENTITY,   PXD_TASK,        PXD_LIST,
                         PXD_MODEL,     PXD_PARTICLE,  PXD_PLAYER,   PXD_LIGHT,       PXD_CAMERA,
                         PXD_LOG_TRACE, PXD_LOG_DEBUG, PXD_LOG_INFO, PXD_LOG_WARNING, PXD_LOG_ERROR,
                         PXD_LOG_OFF,   PXD_INIT,      PXD_CLICK,    PXD_COLLIDE,     PXD_PICKUP};
  const int released[] = {0, 1, 0, 1, 2, 3, 4, 5, 6, 8, 0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 5, 1, 2, 3, 4};
  CHECK(sizeof numbers == sizeof released && memcmp(numbers, released, sizeof numbers) == 0);
  CHECK(sizeof(pxd_value) == 16 && offsetof(pxd_value, size) == 4 && offsetof(pxd_value, as) == 8);
  CHECK(sizeof(pxd_ticket) == 16 && offsetof(pxd_ticket, serial) == 8 && sizeof(pxd_status) == 4);
  CHECK(strchr(pxd_version(), '.') != NULL);
}

static pxd_value intOf(int32_t number) {
  const pxd_value value = {PXD_INT, 0, {number}};
  return value;
}

static pxd_value textOf(const char* text) {
  const pxd_value value = {PXD_STRING, (uint32_t)strlen(text), {.text = text}};
  return value;
}

static pxd_value listOf(const pxd_value* items, uint32_t count) {
  const pxd_value value = {items->type + PXD_LIST, count, {.items = items}};
  return value;
}

static void hear(void* user, const char* text, size_t size) {
  const size_t used = strlen(heard);
  CHECK(snprintf(heard + used, sizeof heard - used, "%s%.*s;", user ? (const char*)user : "", (int)size, text) > 0);
}

static void hearSetInt(void* user, int32_t target, const char* name, int32_t nr, int32_t value) {
  CHECK(nr == target && value == -1);
  hear(user, name, strlen(name));
}

static void countRecord(void* user, const char* text, size_t size) {
  CHECK(size == strlen(text) && strstr(text, "[error]") == text);
  ++*(int*)user;
}

static void total(void* user, pxd_call* call, const pxd_value* arguments, size_t count) {
  pxd_value sum = {PXD_FLOAT, 0, {.real = 0}};
  CHECK(user == NULL && count == 1 && arguments[0].type == PXD_FLOAT + 2 * PXD_LIST);
  for (uint32_t i = 0; i < arguments[0].size; ++i) {
    const pxd_value* row = &arguments[0].as.items[i];
    CHECK(row->type == PXD_FLOAT + PXD_LIST);
    for (uint32_t j = 0; j < row->size; ++j) sum.as.real += row->as.items[j].as.real;
  }
  if (arguments[0].size == 0) pxd_fail(call, "nothing to add");
  pxd_return(call, &sum);
}

static void judge(void* user, pxd_call* call, const pxd_value* arguments, size_t count) {
  const pxd_value next = intOf(arguments[0].as.integer + 1);
  CHECK(user == NULL && count == 2 && arguments[0].type == PXD_INT && arguments[1].type == PXD_INT + PXD_LIST);
  CHECK(arguments[1].size == 1 && arguments[1].as.items[0].type == PXD_INT);
  pxd_return(call, &next);
}

static void work(void* user, pxd_call* call, const pxd_value* arguments, size_t count) {
  CHECK(user == NULL && count == 1);
  pxd_charge(call, (uint32_t)arguments[0].as.integer);
}

static void keepTicket(void* user, pxd_call* call, const pxd_value* arguments, size_t count) {
  CHECK(count == 0 || (arguments[0].type == PXD_ENTITY && arguments[0].as.id == 7));
  *(pxd_ticket*)user = pxd_call_ticket(call);
}

static pxd_status readImport(void* user, const char* path, const void** data, size_t* size) {
  *data = user;
  *size = strlen(user);
  return strcmp(path, "engine.prg") == 0 ? PXD_OK : PXD_FAILED;
}

static uint64_t shifted(void* user, uint64_t entity) { return entity + *(const uint64_t*)user; }

static char engine[] = "enum Mood { calm, wary = 5, angry } extern Mood judge(Mood mood, Mood[] earlier);"
                       "extern float total(float[][] rows); extern void work(int opcodes);"
                       "extern latent string ask(entity who); extern latent void pause();";

#define GAME(ending)                                                                                                   \
  "import \"engine.prg\"; Mood mood = Mood.wary; Mood[] moods = [Mood.angry]; string[] names = [\"a\"]; task last;"    \
  "Mood next(Mood now) { return judge(now, moods); } float add(float[][] rows) { return total(rows); }"                \
  "bool flip(bool flag) { return !flag; } void nothing() {} int roll() { return random(0, 1000000); }"                 \
  "program hello trigger_on_init { print(\"hello\"); }"                                                                \
  "program door trigger_on_click(\"door\") { setint(TYPE_MDL, \"m\", 0, -1); setint(TYPE_PARTICLE, \"p\", 1, -1); }"   \
  "program wall trigger_on_collide(\"wall\") { setint(TYPE_PLY, \"y\", 2, -1); setint(TYPE_LIGHT, \"l\", 3, -1); }"    \
  "program key trigger_on_pickup(\"key\") { setint(TYPE_CAMERA, \"c\", 4, -1); }"                                      \
  "program bell(Mood how) trigger_on(\"bell\") { print(how); print(1 / (int)how); }"                                   \
  "program nap { sleep(9000); print(\"awake\"); work(200); print(\"paid\"); pause(); print(running(last)); }"          \
  "program quest(entity who) { string answer = ask(who); print(answer + " ending "); }"

static void install(const char* source, pxd_status (*load)(pxd_manager*, const void*, size_t, const char*)) {
  const pxd_import_function import = readImport;
  pxd_bytes* binary = NULL;
  OK(pxd_compile(manager, source, strlen(source), "game.prg", import, engine, &binary));
  OK(load(manager, pxd_bytes_data(binary), pxd_bytes_size(binary), "game"));
  pxd_bytes_free(binary);
}

static void writeFile(const char* path, const void* data, size_t size) {
  FILE* file = fopen(path, "wb");
  CHECK(file != NULL && fwrite(data, 1, size, file) == size && fclose(file) == 0);
}

static void checkFiles(void) {
  const char source[] = "program p trigger_on_init { print(\"compiled\"); }";
  const char assembly[] = ".program p .trigger_on_init ldc_string \"assembled\" print .end_program";
  pxd_bytes* binary = NULL;
  writeFile("from_c.prg", source, strlen(source));
  OK(pxd_compile_file(manager, "from_c.prg", &binary));
  writeFile("from_c.cde", pxd_bytes_data(binary), pxd_bytes_size(binary));
  pxd_bytes_free(binary);
  OK(pxd_load_file(manager, "from_c.cde", NULL));
  OK(pxd_assemble(manager, assembly, strlen(assembly), "a.asm", &binary));
  OK(pxd_load(manager, pxd_bytes_data(binary), pxd_bytes_size(binary), "a"));
  pxd_bytes_free(binary);
  PLAYS("compiled;assembled;");
  OK(pxd_unload(manager, "from_c"));
  OK(pxd_unload(manager, "a"));
  FAILS(pxd_unload(manager, "a"), "'a'");
  FAILS(pxd_compile(manager, "int x = y;", 10, "a.prg", NULL, NULL, NULL), "a.prg:1:9: error");
}

static void checkSettings(void) {
  const char* const settings[] = {"instanceMemory", "managerMemory", "stringLength", "listLength",
                                  "instances",      "events",        "callOpcodes",  "callNesting",
                                  "fileSize",       "logRepeats",    "frameBudget"};
  for (size_t i = 0; i < sizeof settings / sizeof *settings; ++i) OK(pxd_set(manager, settings[i], 16000000));
  OK(pxd_set(manager, "opcodeBudget", 128));
  OK(pxd_set(manager, "seed", 5));
  FAILS(pxd_set(manager, "no such setting", 1), "no such setting");
}

static void checkValues(void) {
  const pxd_value numbers[] = {{PXD_FLOAT, 0, {.real = 1}}, {PXD_FLOAT, 0, {.real = 2.5}}};
  const pxd_value rows[] = {listOf(numbers, 2), listOf(numbers, 1)};
  const pxd_value names[] = {textOf("b"), textOf("cd")};
  const pxd_value yes = {PXD_BOOL, 0, {1}};
  pxd_value argument = listOf(rows, 2);
  pxd_value result;
  OK(pxd_call_function(manager, "add", &argument, 1, &result));
  CHECK(result.type == PXD_FLOAT && result.as.real == 4.5);
  argument.size = 0;
  FAILS(pxd_call_function(manager, "add", &argument, 1, NULL), "nothing to add");
  OK(pxd_call_function(manager, "flip", &yes, 1, &result));
  CHECK(result.type == PXD_BOOL && result.as.integer == 0);
  OK(pxd_call_function(manager, "nothing", NULL, 0, &result));
  CHECK(result.type == PXD_VOID);
  OK(pxd_call_function(manager, "roll", NULL, 0, &result));
  CHECK(result.type == PXD_INT && result.as.integer == 333068);
  argument = listOf(names, 2);
  OK(pxd_set_global(manager, "names", &argument));
  OK(pxd_get_global(manager, "names", &result));
  CHECK(result.type == PXD_STRING + PXD_LIST && result.size == 2 && result.as.items[1].type == PXD_STRING);
  CHECK(result.as.items[1].size == 2 && strcmp(result.as.items[1].as.text, "cd") == 0);
}

static void checkEnumsAreInts(void) {
  const pxd_value wary = intOf(5);
  pxd_value result;
  OK(pxd_call_function(manager, "next", &wary, 1, &result));
  CHECK(result.type == PXD_INT && result.as.integer == 6);
  OK(pxd_set_global(manager, "mood", &result));
  OK(pxd_get_global(manager, "mood", &result));
  CHECK(result.type == PXD_INT && result.as.integer == 6);
  OK(pxd_get_global(manager, "moods", &result));
  CHECK(result.type == PXD_INT + PXD_LIST && result.as.items[0].type == PXD_INT && result.as.items[0].as.integer == 6);
}

static void checkTriggers(void) {
  const pxd_value calm = intOf(0);
  int records = 0;
  OK(pxd_trigger(manager, PXD_INIT, ""));
  OK(pxd_trigger(manager, PXD_CLICK, "door"));
  OK(pxd_trigger(manager, PXD_COLLIDE, "wall"));
  OK(pxd_trigger(manager, PXD_PICKUP, "key"));
  PLAYS("hello;m;p;y;l;c;");
  OK(pxd_on_log(manager, PXD_LOG_ERROR, countRecord, &records));
  OK(pxd_emit(manager, "bell", &calm, 1));
  PLAYS("calm;!division by zero; in bell (game.prg:1);");
  CHECK(records == 1);
  OK(pxd_on_log(manager, PXD_LOG_OFF, NULL, NULL));
}

static void checkInstances(const pxd_ticket* ticket) {
  pxd_value task = {PXD_TASK, 0, {.id = 0}};
  pxd_value result;
  OK(pxd_start(manager, "nap", NULL, 0, &task.as.id));
  OK(pxd_set_global(manager, "last", &task));
  OK(pxd_get_global(manager, "last", &result));
  CHECK(result.type == PXD_TASK && result.as.id == task.as.id && pxd_instance_count(manager) == 1);
  PLAYS("");
  OK(pxd_wake(manager, task.as.id));
  PLAYS("awake;");
  PLAYS("paid;");
  CHECK(ticket->instance == task.as.id && ticket->serial != 0);
  OK(pxd_resume(manager, *ticket, NULL));
  PLAYS("true;");
  OK(pxd_start(manager, "nap", NULL, 0, &task.as.id));
  OK(pxd_stop(manager, task.as.id));
  CHECK(pxd_stop(manager, task.as.id) == PXD_FAILED && pxd_wake(manager, task.as.id) == PXD_FAILED);
}

static void checkState(const pxd_ticket* ticket) {
  const pxd_entity_function translate = shifted;
  const pxd_value who = {PXD_ENTITY, 0, {.id = 7}};
  const pxd_value answer = textOf("yes, ");
  const uint64_t frame = pxd_frame(manager) + 1;
  uint64_t shift = 100;
  uint64_t hashes[3] = {0, 1, 2};
  pxd_bytes* save = NULL;
  pxd_bytes* data = NULL;
  pxd_snapshot* snapshot = NULL;
  OK(pxd_start(manager, "quest", &who, 1, NULL));
  PLAYS("");
  OK(pxd_save(manager, "mine", 4, translate, &shift, &save));
  OK(pxd_reset(manager));
  PLAYS("");
  CHECK(pxd_instance_count(manager) == 0);
  OK(pxd_restore(manager, pxd_bytes_data(save), pxd_bytes_size(save), translate, &shift, &data));
  CHECK(pxd_bytes_size(data) == 4 && memcmp(pxd_bytes_data(data), "mine", 4) == 0 && pxd_frame(manager) == frame);

  install(GAME("who"), pxd_reload);
  CHECK(strstr(pxd_message(manager), "1 moved") != NULL);
  OK(pxd_resume(manager, *ticket, &answer));
  OK(pxd_take_snapshot(manager, &snapshot));
  OK(pxd_state_hash(manager, &hashes[2]));
  for (int i = 0; i < 2; ++i) {
    OK(pxd_rewind(manager, snapshot));
    PLAYS("yes, entity 207;");
    OK(pxd_state_hash(manager, &hashes[i]));
  }
  CHECK(hashes[0] == hashes[1] && hashes[0] != hashes[2]);
  pxd_snapshot_free(snapshot);
  pxd_bytes_free(save);
  pxd_bytes_free(data);
}

int main(void) {
  const pxd_text_function onText = hear;
  const pxd_setint_function onSetInt = hearSetInt;
  const pxd_host_function onLatent = keepTicket;
  char faultMark[] = "!";
  pxd_ticket ticket = {0, 0};
  manager = pxd_create();
  CHECK(manager != NULL);
  checkConstants();
  OK(pxd_on_print(manager, onText, NULL));
  OK(pxd_on_fault(manager, onText, faultMark));
  OK(pxd_on_setint(manager, onSetInt, NULL));
  OK(pxd_on_log(manager, PXD_LOG_OFF, NULL, NULL));
  OK(pxd_bind(manager, "float total(float[][] rows)", total, NULL));
  OK(pxd_bind(manager, "int judge(int mood, int[] earlier)", judge, NULL));
  OK(pxd_bind(manager, "void work(int opcodes)", work, NULL));
  OK(pxd_bind(manager, "latent string ask(entity who)", onLatent, &ticket));
  OK(pxd_bind(manager, "latent void pause()", onLatent, &ticket));
  checkSettings();
  checkFiles();

  install(GAME("\"stranger\""), pxd_load);
  PLAYS("hello;");
  checkValues();
  checkEnumsAreInts();
  checkTriggers();
  checkInstances(&ticket);
  checkState(&ticket);

  CHECK(pxd_reset(NULL) == PXD_FAILED);
  pxd_bytes_free(NULL);
  pxd_snapshot_free(NULL);
  pxd_destroy(NULL);
  pxd_destroy(manager);
  return 0;
}
