/* Stands in for PCAN-Basic. The ports are USB channels 1, 2 and 9.
 * The quirk "plain" takes away echoes, the receive event, and all that tells of features and rates. "caution" is on each success.
 * The command "raw PORT STATUS 1" makes a status message, and "raw PORT STATUS 0" a read that only returns the status. */
#include "bus.h"

typedef struct { uint32_t id; uint8_t type, length, data[8]; } Message;
typedef struct { uint32_t id; uint8_t type, dlc, data[64]; } MessageFd;
typedef struct { uint32_t millis; uint16_t overflow, micros; } Stamp;

enum { LIGHT = 0x04, HEAVY = 0x08, OFF = 0x10, EMPTY = 0x20, OVERRUN = 0x40, FULL = 0x80, NO_HARDWARE = 0x1400,
       BAD_VALUE = 0x8000, BUS_PASSIVE = 0x40000, CAUTION = 0x2000000, NOT_INITIALISED = 0x4000000, BAD_OPERATION = 0x8000000 };
enum { REMOTE = 0x01, EXTENDED = 0x02, FD = 0x04, BRS = 0x08, ESI = 0x10, ECHO = 0x20, ERROR_FRAME = 0x40, STATUS = 0x80 };
enum { RECEIVE_EVENT = 0x03, VERSION = 0x05, LISTEN_ONLY = 0x08, CONDITION = 0x0D, FEATURES = 0x16, RATE_INFO = 0x18, RATE_INFO_FD = 0x19,
       ALLOW_ERRORS = 0x20, ALLOW_ECHO = 0x2C };

#ifdef _WIN32
static const uint32_t STATES[] = {0, HEAVY, BUS_PASSIVE, OFF};
#else
static const uint32_t STATES[] = {0, LIGHT, HEAVY, OFF};
#endif

static struct { Client *client; int fd, echoes, errors, listens; } channels[3];

static int port_of(uint16_t handle) {
  int port = handle == 0x51 ? 0 : handle == 0x52 ? 1 : handle == 0x509 ? 2 : -1;
  return port >= 0 && (bus_port(port)->plugged || channels[port].client) ? port : -1;
}

static uint32_t success(void) { return bus_quirk("caution") ? CAUTION : 0; }

static uint32_t initialize(uint16_t handle, Timing nominal, Timing data) {
  int n = port_of(handle);
  if (n < 0) return NO_HARDWARE;
  Port *port = bus_port(n);
  if (channels[n].client) return NOT_INITIALISED;
  if (data.rate && !port->can_fd) return BAD_OPERATION;
  if (!port->other_program) port->nominal = nominal, port->data = data, port->silent = channels[n].listens;
  channels[n].client = bus_open(n, 32768);
  channels[n].fd = data.rate != 0, channels[n].echoes = channels[n].errors = 0;
  bus_activate(channels[n].client, 1);
  return port->nominal.rate == nominal.rate && port->data.rate == data.rate ? success() : CAUTION;
}

uint32_t CAN_Initialize(uint16_t handle, uint16_t rate, uint8_t kind, uint32_t address, uint16_t interrupt) {
  LOCKED;
  (void)kind, (void)address, (void)interrupt;
  return initialize(handle, timing_of_registers(rate >> 8, rate & 0xFF), (Timing){0, 0});
}

/* Zero unless the key is there with a value up to the limit. */
static long value_of(const char *text, const char *key, long limit) {
  const char *found = strstr(text, key);
  long value = found ? atol(found + strlen(key)) : 0;
  return value <= limit ? value : 0;
}

uint32_t CAN_InitializeFD(uint16_t handle, const char *text) {
  LOCKED;
  long clock = value_of(text, "f_clock=", 80000000) + 1000000 * value_of(text, "f_clock_mhz=", 80);
  long n[] = {value_of(text, "nom_brp=", 1024), value_of(text, "nom_tseg1=", 256), value_of(text, "nom_tseg2=", 128),
              value_of(text, "nom_sjw=", 128), value_of(text, "data_brp=", 1024), value_of(text, "data_tseg1=", 32),
              value_of(text, "data_tseg2=", 16), value_of(text, "data_sjw=", 16)};
  for (int i = 0; i < 8; i++) if (!n[i] || !clock) return BAD_VALUE;
  return initialize(handle, timing_of(clock, n[0], n[1], n[2]), timing_of(clock, n[4], n[5], n[6]));
}

uint32_t CAN_Uninitialize(uint16_t handle) {
  LOCKED;
  int n = port_of(handle);
  if (n < 0 || !channels[n].client) return NOT_INITIALISED;
  bus_close(channels[n].client);
  channels[n].client = NULL;
  return 0;
}

static uint32_t check(int n, int fd) {
  return n < 0 || !channels[n].client ? NOT_INITIALISED : bus_is_gone(channels[n].client) ? NO_HARDWARE
       : channels[n].fd != fd ? BAD_OPERATION : 0;
}

static uint32_t write_any(uint16_t handle, int fd, uint32_t id, int type, int dlc, const uint8_t *data) {
  LOCKED;
  int n = port_of(handle);
  if (check(n, fd)) return check(n, fd);
  if (bus_port(n)->state == BUS_OFF) return OFF;
  if (dlc > (type & FD ? 15 : 8)) return BAD_VALUE;
  Frame frame = {id, !!(type & EXTENDED), !!(type & REMOTE), !!(type & FD), !!(type & BRS), !!(type & ESI), length_of(dlc, fd), {0}};
  memcpy(frame.data, data, frame.length);
  return bus_send(channels[n].client, frame, 0) ? success() : FULL;
}

uint32_t CAN_Write(uint16_t handle, const Message *m) { return write_any(handle, 0, m->id, m->type, m->length, m->data); }
uint32_t CAN_WriteFD(uint16_t handle, const MessageFd *m) { return write_any(handle, 1, m->id, m->type, m->dlc, m->data); }

static uint32_t status_message(MessageFd *m, uint32_t status) {
  *m = (MessageFd){.type = STATUS, .dlc = 4, .data = {status >> 24, status >> 16, status >> 8, status}};
#ifdef _WIN32
  return 0;
#else
  return status;
#endif
}

static uint32_t read_any(uint16_t handle, int fd, MessageFd *m, uint64_t *micros) {
  LOCKED;
  int n = port_of(handle);
  if (check(n, fd)) return check(n, fd);
  Client *client = channels[n].client;
  memset(m, 0, sizeof *m);
  if (client->lost) return client->lost = 0, OVERRUN;
  for (Event e; bus_take(client, &e, 0);) {
    Frame f = e.frame;
    int own = e.kind == SENT && e.sender == client;
    *micros = e.micros;
    if (e.kind == RAW) return e.tag ? status_message(m, e.code) : e.code;
    if (e.kind == NEW_STATE) return status_message(m, STATES[e.code]);
    if (e.kind == BUS_ERROR ? !channels[n].errors : own && !channels[n].echoes) continue;
    if (e.kind == BUS_ERROR) {
      *m = (MessageFd){(int[]){4, 2, 8, 1, 8}[e.code], ERROR_FRAME, 4, {e.code != NO_ACK, e.code == NO_ACK ? 0x19 : 0x08, 7, 8}};
    } else {
      *m = (MessageFd){f.id, f.remote * REMOTE | f.extended * EXTENDED | f.fd * FD | f.brs * BRS | f.esi * ESI | own * ECHO, code_of(f.length), {0}};
      memcpy(m->data, f.data, f.length);
    }
    return success();
  }
  return EMPTY;
}

uint32_t CAN_ReadFD(uint16_t handle, MessageFd *m, uint64_t *micros) { return read_any(handle, 1, m, micros); }

uint32_t CAN_Read(uint16_t handle, Message *m, Stamp *stamp) {
  MessageFd whole = {0};
  uint64_t micros = 0;
  uint32_t status = read_any(handle, 0, &whole, &micros);
  *m = (Message){whole.id, whole.type, whole.dlc, {0}};
  memcpy(m->data, whole.data, 8);
  *stamp = (Stamp){micros / 1000, micros / 1000 >> 32, micros % 1000};
  return status;
}

uint32_t CAN_GetValue(uint16_t handle, uint8_t parameter, void *value, uint32_t length) {
  LOCKED;
  int n = port_of(handle);
  uint32_t *word = value;
  if (parameter == VERSION) return snprintf(value, length, "4.6.0"), 0;
  if (parameter == CONDITION && length == 4) return *word = n < 0 ? 0 : channels[n].client ? 2 : bus_port(n)->other_program ? 3 : 1, 0;
  if (n < 0) return NO_HARDWARE;
  if (bus_quirk("plain")) return BAD_VALUE;
  Port *port = bus_port(n);
  if (parameter == FEATURES && length == 4) *word = port->can_fd;
  else if (!channels[n].client) return NOT_INITIALISED;
  else if (parameter == ALLOW_ECHO && length == 4) *word = channels[n].echoes;
  else if (parameter == RATE_INFO && length >= 2 && !port->data.rate) *(uint16_t *)value = registers_of(port->nominal.rate);
  else if (parameter == RATE_INFO_FD && port->data.rate) {
    snprintf(value, length, "f_clock_mhz=80, nom_brp=%d, nom_tseg1=15, nom_tseg2=4, nom_sjw=4, data_brp=%d, data_tseg1=7, data_tseg2=2, data_sjw=2",
             4000000 / port->nominal.rate, 8000000 / port->data.rate);
  }
#ifndef _WIN32
  else if (parameter == RECEIVE_EVENT && length == 4) *word = bus_signal(channels[n].client);
#endif
  else return BAD_VALUE;
  return 0;
}

uint32_t CAN_SetValue(uint16_t handle, uint8_t parameter, const void *value, uint32_t length) {
  LOCKED;
  int n = port_of(handle), on = *(const uint8_t *)value;
  if (n < 0) return NO_HARDWARE;
  if (parameter == LISTEN_ONLY && length >= 4 && bus_port(n)->can_listen) {
    channels[n].listens = on;
    if (channels[n].client) bus_port(n)->silent = on;
  }
  else if (!channels[n].client) return NOT_INITIALISED;
  else if (parameter == ALLOW_ERRORS && length >= 4) channels[n].errors = on;
  else if (bus_quirk("plain")) return BAD_VALUE;
  else if (parameter == ALLOW_ECHO && length == 4) channels[n].echoes = on;
#ifdef _WIN32
  else if (parameter == RECEIVE_EVENT && (length == 4 || length == 8)) memcpy(&channels[n].client->signal, value, length);
#endif
  else return BAD_VALUE;
  return 0;
}

uint32_t CAN_GetErrorText(uint32_t status, uint16_t language, char *text) {
  snprintf(text, 256, "error %x in language %u", status, language);
  return 0;
}
