/* Uses each part of the C API, from C99. */

#include <pxd/pxd.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static pxd_manager* manager;
static char heard[1024];
static pxd_ticket ticket;

static void check(int holds, int line) {
  if (holds) return;
  printf("line %d failed; heard '%s'; message '%s'\n", line, heard, pxd_message(manager));
  exit(1);
}
#define CHECK(condition) check(condition, __LINE__)
#define OK(call) CHECK((call) == PXD_OK)
#define FAILS(call, part) CHECK((call) == PXD_FAILED && strstr(pxd_message(manager), part) != NULL)
#define HEARD(text) CHECK(strcmp(heard, text) == 0), heard[0] = '\0'

static void hear(void* user, const char* text, size_t size) {
  const size_t used = strlen(heard);
  CHECK(snprintf(heard + used, sizeof heard - used, "%s%.*s;", (const char*)user, (int)size, text) > 0);
}

static void setInt(void* user, int32_t target, const char* name, int32_t nr, int32_t value) {
  CHECK(target == PXD_LIGHT && nr == 1 && value == 2);
  hear(user, name, strlen(name));
}

static void sum(void* user, pxd_call* call, const pxd_value* arguments, size_t count) {
  pxd_value total = {PXD_FLOAT, 0, {0}};
  CHECK(user == NULL && count == 1 && arguments[0].type == PXD_FLOAT + PXD_LIST);
  total.as.real = 0;
  for (uint32_t i = 0; i < arguments[0].size; ++i) total.as.real += arguments[0].as.items[i].as.real;
  if (arguments[0].size == 0) pxd_fail(call, "nothing to add");
  if (arguments[0].size == 1) total.type = PXD_ENTITY;
  FAILS(pxd_run_frame(manager, 0), "inside a callback");
  pxd_charge(call, 1);
  pxd_return(call, &total);
}

static void ask(void* user, pxd_call* call, const pxd_value* arguments, size_t count) {
  CHECK(count == 1 && arguments[0].as.id == 7);
  *(pxd_ticket*)user = pxd_call_ticket(call);
}

static pxd_status import(void* user, const char* path, const void** data, size_t* size) {
  *data = user;
  *size = strlen(user);
  return strcmp(path, "engine.prg") == 0 ? PXD_OK : PXD_FAILED;
}

static uint64_t twice(void* user, uint64_t entity) { return user == NULL ? entity * 2 : 0; }

static void install(const char* source, pxd_status (*load)(pxd_manager*, const void*, size_t, const char*)) {
  pxd_bytes* binary = NULL;
  char engine[] = "extern float sum(float[] list); extern latent string ask(entity who);";
  OK(pxd_compile(manager, source, strlen(source), "game.prg", import, engine, &binary));
  OK(load(manager, pxd_bytes_data(binary), pxd_bytes_size(binary), "game"));
  pxd_bytes_free(binary);
}

#define SHARED                                                                                                         \
  "import \"engine.prg\"; string[] names = [\"a\"]; float add(float[] list) { return sum(list); }"                     \
  "program door trigger_on_click(\"door\") { setint(TYPE_LIGHT, \"lamp\", 1, 2); print(sum([1, 2.5])); }"              \
  "program bell(int n) trigger_on(\"bell\") { print(1 / n); }"

static void testRunning(void) {
  pxd_value value = {PXD_INT, 0, {0}};
  pxd_value item = {PXD_FLOAT, 0, {0}};
  pxd_value list = {PXD_FLOAT + PXD_LIST, 0, {0}};
  OK(pxd_trigger(manager, PXD_CLICK, "door"));
  OK(pxd_emit(manager, "bell", &value, 1));
  OK(pxd_run_frame(manager, 16000));
  HEARD("lamp;3.5;!division by zero; in bell (game.prg:1);");

  item.as.real = 1;
  list.as.items = &item;
  FAILS(pxd_call_function(manager, "add", &list, 1, NULL), "nothing to add");
  list.size = 1;
  FAILS(pxd_call_function(manager, "add", &list, 1, NULL), "must return a float");
  item.type = PXD_INT;
  FAILS(pxd_call_function(manager, "add", &list, 1, NULL), "another type");
  OK(pxd_get_global(manager, "names", &value));
  CHECK(value.size == 1 && strcmp(value.as.items[0].as.text, "a") == 0);
  OK(pxd_set_global(manager, "names", &value));
}

static void testSaving(void) {
  pxd_value value = {PXD_ENTITY, 0, {0}};
  pxd_bytes* save = NULL;
  pxd_bytes* data = NULL;
  pxd_snapshot* snapshot = NULL;
  uint64_t instance = 0;
  uint64_t hashes[2] = {0, 1};
  value.as.id = 7;
  OK(pxd_start(manager, "quest", &value, 1, &instance));
  OK(pxd_run_frame(manager, 16000));
  OK(pxd_save(manager, "mine", 4, twice, NULL, &save));
  OK(pxd_stop(manager, instance));
  FAILS(pxd_wake(manager, instance), "does not sleep");
  FAILS(pxd_restore(manager, pxd_bytes_data(save), 30, NULL, NULL, NULL), "truncated");
  OK(pxd_restore(manager, pxd_bytes_data(save), pxd_bytes_size(save), NULL, NULL, &data));
  CHECK(pxd_bytes_size(data) == 4 && pxd_instance_count(manager) == 1 && pxd_frame(manager) == 2);

  install(SHARED "program quest(entity who) { string answer = ask(who); print(answer + who); }", pxd_reload);
  CHECK(strstr(pxd_message(manager), "1 moved") != NULL);
  value.type = PXD_STRING;
  value.size = 4;
  value.as.text = "yes ";
  OK(pxd_resume(manager, ticket, &value));
  OK(pxd_take_snapshot(manager, &snapshot));
  for (int i = 0; i < 2; ++i) {
    OK(pxd_rewind(manager, snapshot));
    OK(pxd_run_frame(manager, 16000));
    OK(pxd_state_hash(manager, &hashes[i]));
    HEARD("yes entity 14;");
  }
  CHECK(hashes[0] == hashes[1]);
  pxd_snapshot_free(snapshot);
  pxd_bytes_free(save);
  pxd_bytes_free(data);
}

static void discount(void* user, pxd_call* call, const pxd_value* arguments, size_t count) {
  pxd_field price = {"price", {PXD_INT, 0, {0}}};
  pxd_value item = {PXD_STRUCT_TYPE, 1, {0}};
  CHECK(user == NULL && count == 3 && arguments[1].type == PXD_VEC2 && arguments[1].as.reals[1] == 2);
  CHECK(arguments[2].type == PXD_MAP && arguments[2].size == 1 && pxd_find_field(arguments, "weight") == NULL);
  price.value.as.integer = pxd_find_field(arguments, "price")->as.integer - arguments[2].as.items[1].as.integer;
  item.as.fields = &price;
  pxd_return(call, &item);
}

#define ITEM "struct Item { string name = \"junk\"; int price; }"
#define DISCOUNT "Item discount(Item item, vec2 at, map<string, int> cuts)"

static void testData(void) {
  OK(pxd_declare(manager, ITEM));
  OK(pxd_bind(manager, DISCOUNT, discount, NULL));
  install(ITEM "extern " DISCOUNT ";"
               "program p trigger_on_init { print(discount(Item(\"rope\", 9), vec2(1, 2), {\"a\": 4})); }",
          pxd_load);
  OK(pxd_run_frame(manager, 16000));
  HEARD("Item(name: junk, price: 5);");
  OK(pxd_unbind(manager, "discount"));
  FAILS(pxd_unbind(manager, "discount"), "discount");
}

static void walk(void* user, pxd_call* call, const pxd_value* arguments, size_t count) {
  CHECK(count == 1 && arguments[0].as.id == pxd_call_owner(call));
  *(pxd_ticket*)user = pxd_call_ticket(call);
}

static void cancelled(void* user, pxd_ticket which) {
  CHECK(which.instance == ticket.instance && which.serial == ticket.serial);
  hear(user, "cancelled", strlen("cancelled"));
}

static void testOwners(void) {
  char plain[] = "";
  OK(pxd_bind(manager, "latent void walk(entity who)", walk, &ticket));
  OK(pxd_on_cancel(manager, cancelled, plain));
  install(
      "extern latent void walk(entity who);"
      "program guard { defer print(\"off\"); race { walk(owner()); wait(\"alarm\"); } print(\"on\"); walk(owner()); }"
      "program count { int n = 0; while (n < 500) n++; print(n); }",
      pxd_load);
  OK(pxd_start_for(manager, 5, "guard", NULL, 0, NULL));
  OK(pxd_run_frame(manager, 16000));
  OK(pxd_set_time_scale(manager, 5, 0));
  OK(pxd_send(manager, 5, "alarm", NULL, 0));
  OK(pxd_run_frame(manager, 16000));
  HEARD("");
  OK(pxd_set_time_scale(manager, 5, 1));
  OK(pxd_run_frame(manager, 16000));
  HEARD("cancelled;on;");
  OK(pxd_stop_all(manager, 5));
  HEARD("cancelled;off;");
  FAILS(pxd_fail_ticket(manager, ticket, "no path"), "");

  OK(pxd_start_for(manager, 6, "guard", NULL, 0, NULL));
  OK(pxd_run_frame(manager, 16000));
  OK(pxd_fail_ticket(manager, ticket, "no path"));
  OK(pxd_run_frame(manager, 16000));
  CHECK(strstr(heard, "no path") != NULL && pxd_instance_count(manager) == 0);
  heard[0] = '\0';

  FAILS(pxd_set_module_time_scale(manager, "game", -1), "time scale");
  OK(pxd_set_program_budget(manager, "count", 10000));
  OK(pxd_start(manager, "count", NULL, 0, NULL));
  OK(pxd_run_frame(manager, 16000));
  HEARD("500;");
}

int main(void) {
  char plain[] = "";
  char fault[] = "!";
  manager = pxd_create();
  CHECK(manager != NULL && strchr(pxd_version(), '.') != NULL);
  OK(pxd_on_print(manager, hear, plain));
  OK(pxd_on_fault(manager, hear, fault));
  OK(pxd_on_setint(manager, setInt, plain));
  OK(pxd_on_log(manager, PXD_LOG_OFF, NULL, NULL));
  OK(pxd_bind(manager, "float sum(float[] list)", sum, NULL));
  OK(pxd_bind(manager, "latent string ask(entity who)", ask, &ticket));
  OK(pxd_set(manager, "instances", 100));

  FAILS(pxd_set(manager, "speed", 1), "no setting");
  FAILS(pxd_bind(manager, "flaot f()", sum, NULL), "did you mean 'float'");
  FAILS(pxd_compile(manager, "int x = y;", 10, "a.prg", NULL, NULL, NULL), "a.prg:1:9: error");
  FAILS(pxd_compile_file(manager, "missing.prg", NULL), "missing.prg");
  FAILS(pxd_assemble(manager, "iadd", 4, "a.asm", NULL), "a.asm:1:1: error");
  FAILS(pxd_load_file(manager, NULL, NULL), "null");
  CHECK(pxd_reset(NULL) == PXD_FAILED);

  install(SHARED "program quest(entity who) { string answer = ask(who); print(answer); }", pxd_load);
  testRunning();
  testSaving();
  OK(pxd_reset(manager));
  OK(pxd_unload(manager, "game"));
  testData();
  OK(pxd_unload(manager, "game"));
  testOwners();
  pxd_destroy(manager);
  return 0;
}
