#pragma once

/* pxd for engines in C99, and in any language that can call C. docs/c.md has an example.
 *
 * Errors: a function that can fail returns a pxd_status, and pxd_message says why. No exception leaves this API.
 * Ownership: a pointer that you pass in is borrowed until the function returns, and a pointer that a callback gets is
 * borrowed until the callback returns, unless a comment says otherwise. Texts are UTF-8. No pointer may be null unless
 * a comment says so; one that is gets PXD_FAILED, or zero. A manager, with its snapshots, belongs to one thread at a
 * time. */

/* NOLINTBEGIN(modernize-use-using,readability-identifier-naming): this is C */
#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(PXD_C_EXPORTING)
#define PXD_C_API __declspec(dllexport)
#elif defined(__GNUC__)
#define PXD_C_API __attribute__((visibility("default")))
#else
#define PXD_C_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t pxd_status;
enum { PXD_OK = 0, PXD_FAILED = 1 };

/* ---- Values */

/* A list's type is that of its items plus PXD_LIST, so a float[][] is PXD_FLOAT + 2 * PXD_LIST. An enum is a PXD_INT.
 */
enum {
  PXD_VOID = 0,
  PXD_INT = 1,
  PXD_BOOL = 2,
  PXD_STRING = 3,
  PXD_FLOAT = 4,
  PXD_ENTITY = 5,
  PXD_TASK = 6,
  PXD_LIST = 8,
  PXD_VEC2 = 0x207,
  PXD_VEC3 = 0x307,
  PXD_STRUCT_TYPE = 0x407, /* PXD_STRUCT is a macro of the C++ API. */
  PXD_MAP = 0x507,
  PXD_FUNCTION = 0x607
};

struct pxd_field;

typedef struct pxd_value {
  uint32_t type;
  uint32_t size; /* The bytes of a text, the items of a list, the parts of a vector, the fields of a struct, or the keys
                    of a map. */
  union {
    int32_t integer; /* Also a bool. */
    double real;
    uint64_t id;                   /* An entity or a task. */
    const char* text;              /* One that pxd gives also ends with a zero byte. */
    const struct pxd_value* items; /* Of a map, its keys and values in turn. */
    const double* reals;           /* A vector's x, y and z. */
    const struct pxd_field* fields;
  } as;
} pxd_value;

/* Fields go by their names. You may give them in any order, and those that you leave out get their first values. A
 * function value is the `text` of its function's name. You can give only the empty one, of size 0. */
typedef struct pxd_field {
  const char* name;
  pxd_value value;
} pxd_field;

/* Points into the struct. Null if `value` is no struct, or has no such field. */
PXD_C_API const pxd_value* pxd_find_field(const pxd_value* value, const char* name);

/* A binary or a save. You own it, and free it with pxd_bytes_free, which takes null too. Its data lives as long as it
 * does. */
typedef struct pxd_bytes pxd_bytes;
PXD_C_API const void* pxd_bytes_data(const pxd_bytes* bytes);
PXD_C_API size_t pxd_bytes_size(const pxd_bytes* bytes);
PXD_C_API void pxd_bytes_free(pxd_bytes* bytes);

/* ---- Managers */

typedef struct pxd_manager pxd_manager;

/* Static text, such as "0.1.0". */
PXD_C_API const char* pxd_version(void);
/* You own the result, which is null if there is no memory. pxd_destroy takes null too, and must not be called in a
 * callback. */
PXD_C_API pxd_manager* pxd_create(void);
PXD_C_API void pxd_destroy(pxd_manager* manager);
/* Of the last call that returned a status: its error, or else its warnings or its report, or else "". The manager owns
 * the text until the next such call. */
PXD_C_API const char* pxd_message(const pxd_manager* manager);

/* Sets "opcodeBudget", "frameBudget", "seed", or a limit by its name in docs/sandbox.md. */
PXD_C_API pxd_status pxd_set(pxd_manager* manager, const char* setting, uint64_t value);

/* ---- Compiling and loading. `name` names a module; null means the stem of its file. */

/* Sets *data and *size to an imported file, and returns PXD_OK. You own the data, which must last until your next call
 * or until pxd_compile returns. */
typedef pxd_status (*pxd_import_function)(void* user, const char* path, const void** data, size_t* size);

/* These give you a binary in *binary. With a null `import`, imports are refused; pxd_compile_file reads them from disk.
 */
PXD_C_API pxd_status pxd_compile(pxd_manager* manager, const void* source, size_t size, const char* file,
                                 pxd_import_function import, void* user, pxd_bytes** binary);
PXD_C_API pxd_status pxd_compile_file(pxd_manager* manager, const char* path, pxd_bytes** binary);
PXD_C_API pxd_status pxd_assemble(pxd_manager* manager, const void* text, size_t size, const char* file,
                                  pxd_bytes** binary);

PXD_C_API pxd_status pxd_load_file(pxd_manager* manager, const char* path, const char* name);
/* In these three, `name` must not be null. */
PXD_C_API pxd_status pxd_load(pxd_manager* manager, const void* binary, size_t size, const char* name);
PXD_C_API pxd_status pxd_reload(pxd_manager* manager, const void* binary, size_t size, const char* name);
PXD_C_API pxd_status pxd_unload(pxd_manager* manager, const char* name);

/* ---- What scripts can ask of the engine. You own `user`, which may be null, and must last until the callback is
 * replaced or the manager destroyed. */

typedef struct pxd_call pxd_call;
typedef struct pxd_ticket {
  uint64_t instance;
  uint64_t serial;
} pxd_ticket;

typedef void (*pxd_host_function)(void* user, pxd_call* call, const pxd_value* arguments, size_t count);

/* `declaration` is what a script writes between `extern` and `;`, such as "latent bool walkTo(entity who, float x)". */
PXD_C_API pxd_status pxd_bind(pxd_manager* manager, const char* declaration, pxd_host_function function, void* user);
/* Adds structs and enums, as a script writes them, for later declarations to name. A declaration may also be that of a
 * property, such as "property int health(entity who)". Its function gets one argument to read it, and two to write it.
 */
PXD_C_API pxd_status pxd_declare(pxd_manager* manager, const char* types);
PXD_C_API pxd_status pxd_unbind(pxd_manager* manager, const char* name);

/* For a host function. pxd_return copies the result; without it, or with one of another type, the script faults. */
PXD_C_API void pxd_return(pxd_call* call, const pxd_value* result);
PXD_C_API void pxd_fail(pxd_call* call, const char* message);
PXD_C_API void pxd_charge(pxd_call* call, uint32_t opcodes);
/* The calling instance and, in a latent function, the serial that pxd_resume needs. */
PXD_C_API pxd_ticket pxd_call_ticket(const pxd_call* call);
/* `result` is null for a function that has none. */
PXD_C_API pxd_status pxd_resume(pxd_manager* manager, pxd_ticket ticket, const pxd_value* result);

/* Ends a latent call with a fault of its script. */
PXD_C_API pxd_status pxd_fail_ticket(pxd_manager* manager, pxd_ticket ticket, const char* message);
/* The entity to which the calling script belongs, or 0. */
PXD_C_API uint64_t pxd_call_owner(const pxd_call* call);

/* Hears of each latent call whose script no longer waits. A null function removes the handler. */
typedef void (*pxd_cancel_function)(void* user, pxd_ticket ticket);
PXD_C_API pxd_status pxd_on_cancel(pxd_manager* manager, pxd_cancel_function function, void* user);

enum { PXD_MODEL = 0, PXD_PARTICLE = 1, PXD_PLAYER = 2, PXD_LIGHT = 3, PXD_CAMERA = 4 };
enum { PXD_LOG_TRACE = 0, PXD_LOG_DEBUG, PXD_LOG_INFO, PXD_LOG_WARNING, PXD_LOG_ERROR, PXD_LOG_OFF };

typedef void (*pxd_text_function)(void* user, const char* text, size_t size);
typedef void (*pxd_setint_function)(void* user, int32_t target, const char* name, int32_t nr, int32_t value);

/* A null function removes the handler. A fault comes as its message and call stack, and the log as one line for each
 * record. */
PXD_C_API pxd_status pxd_on_setint(pxd_manager* manager, pxd_setint_function function, void* user);
PXD_C_API pxd_status pxd_on_print(pxd_manager* manager, pxd_text_function function, void* user);
PXD_C_API pxd_status pxd_on_fault(pxd_manager* manager, pxd_text_function function, void* user);
PXD_C_API pxd_status pxd_on_log(pxd_manager* manager, int32_t level, pxd_text_function function, void* user);

/* ---- Running. `arguments` may be null if `count` is 0, and so may any pointer that only receives a result. */

enum { PXD_INIT = 1, PXD_CLICK = 2, PXD_COLLIDE = 3, PXD_PICKUP = 4 };

PXD_C_API pxd_status pxd_run_frame(pxd_manager* manager, int64_t microseconds);
PXD_C_API uint64_t pxd_frame(const pxd_manager* manager);
PXD_C_API size_t pxd_instance_count(const pxd_manager* manager);

PXD_C_API pxd_status pxd_start(pxd_manager* manager, const char* program, const pxd_value* arguments, size_t count,
                               uint64_t* instance);
/* These two fail, and harm nothing, if the instance has ended or does not sleep. */
PXD_C_API pxd_status pxd_stop(pxd_manager* manager, uint64_t instance);
PXD_C_API pxd_status pxd_wake(pxd_manager* manager, uint64_t instance);
PXD_C_API pxd_status pxd_reset(pxd_manager* manager);
PXD_C_API pxd_status pxd_trigger(pxd_manager* manager, int32_t trigger, const char* subject);
PXD_C_API pxd_status pxd_emit(pxd_manager* manager, const char* event, const pxd_value* arguments, size_t count);

/* For the scripts that belong to an entity. */
PXD_C_API pxd_status pxd_start_for(pxd_manager* manager, uint64_t owner, const char* program,
                                   const pxd_value* arguments, size_t count, uint64_t* instance);
PXD_C_API pxd_status pxd_send(pxd_manager* manager, uint64_t owner, const char* event, const pxd_value* arguments,
                              size_t count);
PXD_C_API pxd_status pxd_stop_all(pxd_manager* manager, uint64_t owner);
PXD_C_API pxd_status pxd_set_time_scale(pxd_manager* manager, uint64_t owner, double scale);
PXD_C_API pxd_status pxd_set_module_time_scale(pxd_manager* manager, const char* name, double scale);
/* 0 takes it back. */
PXD_C_API pxd_status pxd_set_program_budget(pxd_manager* manager, const char* program, uint32_t opcodes);

/* The manager owns what *result points into, until the next call of one of these two. */
PXD_C_API pxd_status pxd_call_function(pxd_manager* manager, const char* function, const pxd_value* arguments,
                                       size_t count, pxd_value* result);
PXD_C_API pxd_status pxd_get_global(pxd_manager* manager, const char* name, pxd_value* result);
PXD_C_API pxd_status pxd_set_global(pxd_manager* manager, const char* name, const pxd_value* value);

/* ---- Saving and rewinding */

typedef uint64_t (*pxd_entity_function)(void* user, uint64_t entity);

/* `data` is the engine's own, and may be null if `size` is 0. `translate` may be null. You own *save and *data. */
PXD_C_API pxd_status pxd_save(pxd_manager* manager, const void* data, size_t size, pxd_entity_function translate,
                              void* user, pxd_bytes** save);
PXD_C_API pxd_status pxd_restore(pxd_manager* manager, const void* save, size_t size, pxd_entity_function translate,
                                 void* user, pxd_bytes** data);

/* Makes a snapshot if *snapshot is null, and otherwise reuses it. You own it; pxd_snapshot_free takes null too. */
typedef struct pxd_snapshot pxd_snapshot;
PXD_C_API pxd_status pxd_take_snapshot(pxd_manager* manager, pxd_snapshot** snapshot);
PXD_C_API pxd_status pxd_rewind(pxd_manager* manager, const pxd_snapshot* snapshot);
PXD_C_API void pxd_snapshot_free(pxd_snapshot* snapshot);
PXD_C_API pxd_status pxd_state_hash(pxd_manager* manager, uint64_t* hash);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-use-using,readability-identifier-naming) */
