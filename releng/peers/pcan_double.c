/* Stands in for PCAN-Basic: USB channels 1 and 9 at 500 kbit/s, with a bus that echoes.
 * Every third write finds the queue full. Three identifiers make things go wrong. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>

typedef struct { uint32_t id; uint8_t type, length, data[8]; } Message;
typedef struct { uint32_t millis; uint16_t overflow, micros; } Stamp;

enum { BUS_OFF = 0x10, EMPTY = 0x20, OVERRUN = 0x40, FULL = 0x80, NO_HARDWARE = 0x1400,
       BAD_VALUE = 0x8000, NOT_INITIALISED = 0x4000000 };
enum { GO_BUS_OFF = 0x7F0, UNPLUG = 0x7F1, LOSE_FRAMES = 0x7F2, ROOM = 1024 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Message queue[ROOM];
static uint32_t added, taken, writes, state = NOT_INITIALISED;

static int exists(uint16_t handle) { return handle == 0x51 || handle == 0x509; }

uint32_t CAN_Initialize(uint16_t handle, uint16_t rate, uint8_t kind, uint32_t port, uint16_t irq) {
  if (!exists(handle)) return NO_HARDWARE;
  if (rate != 0x001C || kind || port || irq) return BAD_VALUE;
  return added = taken = state = 0;
}

uint32_t CAN_Uninitialize(uint16_t handle) {
  state = NOT_INITIALISED;
  return exists(handle) ? 0 : NO_HARDWARE;
}

uint32_t CAN_GetStatus(uint16_t handle) { return exists(handle) ? state : NO_HARDWARE; }

uint32_t CAN_Write(uint16_t handle, const Message *message) {
  pthread_mutex_lock(&lock);
  uint32_t status = CAN_GetStatus(handle);
  if (!status && ++writes % 3 == 0) {
    status = FULL;
  } else if (!status && message->id == UNPLUG) {
    state = NO_HARDWARE;
  } else if (!status && message->id == GO_BUS_OFF) {
    state = BUS_OFF;
    queue[added++ % ROOM] = (Message){.type = 0x80, .length = 4};
  } else if (!status) {
    queue[added++ % ROOM] = *message;
  }
  pthread_mutex_unlock(&lock);
  return status;
}

/* Frames are 1.5 ms apart, and the millisecond counter overflows after the first. */
uint32_t CAN_Read(uint16_t handle, Message *message, Stamp *stamp) {
  pthread_mutex_lock(&lock);
  uint32_t status = CAN_GetStatus(handle) & ~BUS_OFF;
  if (!status && taken == added) {
    status = EMPTY;
  } else if (!status) {
    uint64_t micros = 0xFFFFFFFFull * 1000 + taken * 1500ull;
    *stamp = (Stamp){micros / 1000, micros / 1000 >> 32, micros % 1000};
    *message = queue[taken++ % ROOM];
    status = message->id == LOSE_FRAMES ? OVERRUN : 0;
  }
  pthread_mutex_unlock(&lock);
  return status;
}

uint32_t CAN_GetValue(uint16_t handle, uint8_t parameter, uint32_t *value, uint32_t length) {
  if (parameter != 0x0D || length != 4) return BAD_VALUE;
  *value = handle == 0x51 ? 1 : handle == 0x509 ? 2 : 0;
  return 0;
}

uint32_t CAN_SetValue(uint16_t handle, uint8_t parameter, const uint32_t *value, uint32_t length) {
  return exists(handle) && (parameter == 0x08 || parameter == 0x20) && *value == 1 && length == 4 ? 0 : BAD_VALUE;
}

uint32_t CAN_GetErrorText(uint32_t status, uint16_t language, char *text) {
  snprintf(text, 256, "error %x in language %u", status, language);
  return 0;
}
