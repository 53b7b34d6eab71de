/* Stands in for PCAN-Basic on Linux: USB channels 1 and 9 at 500 kbit/s, with a device that repeats every frame.
 * Channel 1 has echoes and a receive event. Channel 9 has neither, and opens with a caution.
 * Every third write finds the queue full. Some identifiers make things go wrong. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>

typedef struct { uint32_t id; uint8_t type, length, data[8]; } Message;
typedef struct { uint32_t millis; uint16_t overflow, micros; } Stamp;

enum { BUS_OFF = 0x10, EMPTY = 0x20, OVERRUN = 0x40, FULL = 0x80, NO_HARDWARE = 0x1400,
       BAD_VALUE = 0x8000, ILLEGAL_DATA = 0x20000, CAUTION = 0x2000000, NOT_INITIALISED = 0x4000000 };
enum { ECHO = 0x20, ERROR = 0x40, STATUS = 0x80 };
enum { RECEIVE_EVENT = 0x03, LISTEN_ONLY = 0x08, CONDITION = 0x0D, ALLOW_ERRORS = 0x20, ALLOW_ECHO = 0x2C };
enum { GO_BUS_OFF = 0x7F0, UNPLUG, LOSE_FRAMES, BAD_FRAME, WITH_CAUTION, AS_STATUS, ERROR_FRAME,
       UNANSWERED, UNACKNOWLEDGED };
enum { FIRST = 0x51, NINTH = 0x509, ROOM = 1024 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Message queue[ROOM];
static uint32_t added, taken, writes, echoes, state = NOT_INITIALISED;
static int event;

static int exists(uint16_t handle) { return handle == FIRST || handle == NINTH; }

static void add(Message message) {
  queue[added++ % ROOM] = message;
  eventfd_write(event, 1);
}

uint32_t CAN_Initialize(uint16_t handle, uint16_t rate, uint8_t kind, uint32_t port, uint16_t irq) {
  if (!exists(handle)) return NO_HARDWARE;
  if (rate != 0x001C || kind || port || irq) return BAD_VALUE;
  if (!event) event = eventfd(0, EFD_NONBLOCK);
  added = taken = echoes = state = 0;
  return handle == NINTH ? CAUTION : 0;
}

uint32_t CAN_Uninitialize(uint16_t handle) {
  state = NOT_INITIALISED;
  return exists(handle) ? 0 : NO_HARDWARE;
}

/* The answer comes before the echo, as it can with a USB adapter. */
static void carry(Message message) {
  if (message.id == UNPLUG) {
    state = NO_HARDWARE;
  } else if (message.id == GO_BUS_OFF) {
    state = BUS_OFF;
    add((Message){.type = STATUS, .length = 4, .data = {0, 0, 0, BUS_OFF}});
  } else if (message.id == AS_STATUS) {
    message.type = STATUS;
    add(message);
  } else if (message.id == ERROR_FRAME) {
    add((Message){.id = 1, .type = ERROR, .length = 4, .data = {0, 0, 7, 8}});
  } else if (message.id != UNACKNOWLEDGED) {
    if (message.id != UNANSWERED) add(message);
    message.type |= ECHO;
    if (echoes) add(message);
  }
}

uint32_t CAN_Write(uint16_t handle, const Message *message) {
  pthread_mutex_lock(&lock);
  uint32_t status = !exists(handle) ? NO_HARDWARE : state ? state : ++writes % 3 == 0 ? FULL : 0;
  if (!status) carry(*message);
  pthread_mutex_unlock(&lock);
  return !status && message->id == WITH_CAUTION ? CAUTION : status;
}

static uint32_t status_with(const Message *message) {
  if (message->type == STATUS) return message->data[1] << 16 | message->data[2] << 8 | message->data[3];
  return message->id == LOSE_FRAMES ? OVERRUN : message->id == BAD_FRAME ? ILLEGAL_DATA
       : message->id == WITH_CAUTION ? CAUTION : 0;
}

/* Frames are 1.5 ms apart, and the millisecond counter overflows after the first. */
uint32_t CAN_Read(uint16_t handle, Message *message, Stamp *stamp) {
  pthread_mutex_lock(&lock);
  uint32_t status = exists(handle) ? state & ~BUS_OFF : NO_HARDWARE;
  if (!status && taken == added) {
    eventfd_t count;
    eventfd_read(event, &count);
    memset(message, 0, sizeof *message);
    status = EMPTY;
  } else if (!status) {
    uint64_t micros = 0xFFFFFFFFull * 1000 + taken * 1500ull;
    *stamp = (Stamp){micros / 1000, micros / 1000 >> 32, micros % 1000};
    *message = queue[taken++ % ROOM];
    status = status_with(message);
  }
  pthread_mutex_unlock(&lock);
  return status;
}

uint32_t CAN_GetValue(uint16_t handle, uint8_t parameter, uint32_t *value, uint32_t length) {
  if (length != 4) return BAD_VALUE;
  if (parameter == CONDITION) *value = handle == FIRST ? 1 : handle == NINTH ? 2 : 0;
  else if (parameter == ALLOW_ECHO && handle == FIRST) *value = echoes;
  else if (parameter == RECEIVE_EVENT && handle == FIRST) *value = event;
  else return BAD_VALUE;
  return 0;
}

uint32_t CAN_SetValue(uint16_t handle, uint8_t parameter, const uint32_t *value, uint32_t length) {
  if (!exists(handle) || *value != 1 || length != 4) return BAD_VALUE;
  if (parameter == ALLOW_ECHO && handle == FIRST) echoes = 1;
  else if (parameter != LISTEN_ONLY && parameter != ALLOW_ERRORS) return BAD_VALUE;
  return 0;
}

uint32_t CAN_GetErrorText(uint32_t status, uint16_t language, char *text) {
  snprintf(text, 256, "error %x in language %u", status, language);
  return 0;
}
