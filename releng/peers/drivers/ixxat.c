/* Stands in for IXXAT's vcinpl.dll, or with -DVCINPL2 for vcinpl2.dll. Each device has a LIN controller too.
 * A tick lasts 2.5 microseconds. Starting queues messages that are no frames. Only one program gets the control. */
#include "bus.h"

typedef struct { uint32_t mode, rate; uint16_t tseg1, tseg2, sjw, delay_offset; } BitTiming;
typedef struct { uint8_t type, more_flags, flags, accepted; } Info;
typedef struct { uint64_t id; uint8_t class[16], versions[8]; char serial[16], description[128], maker[126]; uint16_t release; } DeviceInfo;
typedef struct { uint16_t count, controllers[32]; } Controllers;

#ifdef VCINPL2
typedef struct { uint32_t ticks, reserved, id; Info info; uint8_t data[64]; } Message;
typedef struct { uint16_t type, coupling; uint32_t features, can_clock; BitTiming limits[4]; uint32_t stamp_clock, stamp_divisor, more[6]; } Capabilities;
typedef struct { uint8_t mode, fd_mode, load, reserved; BitTiming nominal, data; uint32_t state; } LineStatus;
#else
typedef struct { uint32_t ticks, id; Info info; uint8_t data[8]; } Message;
typedef struct { uint16_t type, coupling; uint32_t features, stamp_clock, stamp_divisor, more[4]; } Capabilities;
typedef struct { uint8_t mode, btr0, btr1, load; uint32_t state; } LineStatus;
#endif
typedef struct __attribute__((packed)) { LineStatus line; uint32_t active, overrun; uint8_t receive_load, transmit_load; } ChannelStatus;

#define FAILURE(code) (0xE0010000u | (code))
enum { BAD_ARGUMENT = 0x04, BAD_HANDLE = 0x07, DENIED = 0x0A, TIMEOUT = 0x0B, END_OF_LIST = 0x0F, EMPTY = 0x12, FULL = 0x13,
       BAD_STATE = 0x15, BAD_INDEX = 0x17, UNPLUGGED = 0x19 };
enum { OVERRUN = 0x10, OWN = 0x20, REMOTE = 0x40, EXTENDED = 0x80, FD = 0x04, BRS = 0x08, ESI = 0x10 };
typedef enum { LIST = 1, DEVICE, CHANNEL, CONTROL } Role;

typedef struct { Role role; int port, wanted; uint32_t wraps; Client *client; } Handle;

static Handle handles[32];
static struct { int mode, started; } controllers[PORTS];

static uint32_t make(Handle **result, Role role, int port) {
  Handle *h = handles;
  while (h->role) if (++h == handles + 32) return FAILURE(BAD_HANDLE);
  *h = (Handle){.role = role, .port = port, .client = role >= CHANNEL ? bus_open(port, 1) : NULL};
  bus_count_handles(1);
  return *result = h, 0;
}

#define HOLD(h, expected) LOCKED; if (!h || h->role != expected) return bus_misuse("a wrong or closed handle"), FAILURE(BAD_HANDLE)
#define USE(h, expected) HOLD(h, expected); if (bus_is_gone(h->client)) return FAILURE(UNPLUGGED); \
  Port *port __attribute__((unused)) = bus_port(h->port)

static uint32_t drop(Handle *h, Role role) {
  HOLD(h, role);
  if (role == CONTROL && controllers[h->port].started && !bus_is_gone(h->client)) bus_misuse("a controller was left running");
  if (role == CONTROL) controllers[h->port].started = 0;
  if (h->client) bus_close(h->client);
  bus_count_handles(-1);
  return h->role = 0;
}

uint32_t vciInitialize(void) { return 0; }
uint32_t vciEnumDeviceOpen(Handle **list) { LOCKED; return make(list, LIST, 0); }
uint32_t vciEnumDeviceClose(Handle *h) { return drop(h, LIST); }
uint32_t vciDeviceClose(Handle *h) { return drop(h, DEVICE); }
uint32_t canChannelClose(Handle *h) { return drop(h, CHANNEL); }
uint32_t canControlClose(Handle *h) { return drop(h, CONTROL); }

#ifdef VCINPL2
#define vciFormatError vciFormatErrorA
#endif
void vciFormatError(uint32_t status, char *text, uint32_t size) { snprintf(text, size, "error %x\r\n", status); }

/* A device gets a new id each time that it is plugged in. */
static uint64_t id_of(int port) { return (uint64_t)bus_port(port)->plugging << 32 | port; }

uint32_t vciEnumDeviceNext(Handle *h, DeviceInfo *info) {
  HOLD(h, LIST);
  while (h->port <= 2 && !bus_port(h->port)->plugged) h->port += 2;
  if (h->port > 2) return FAILURE(END_OF_LIST);
  *info = (DeviceInfo){.id = id_of(h->port), .maker = "IXXAT"};
  sprintf(info->serial, "%d", bus_port(h->port)->serial);
  strcpy(info->description, h->port ? "Single" : "Twin");
  return h->port += 2, 0;
}

uint32_t vciDeviceOpen(const uint64_t *id, Handle **device) {
  LOCKED;
  int port = *id & 2;
  return *id == id_of(port) && bus_port(port)->plugged ? make(device, DEVICE, port) : FAILURE(BAD_ARGUMENT);
}

uint32_t vciDeviceGetCaps(Handle *h, Controllers *capabilities) {
  HOLD(h, DEVICE);
  *capabilities = h->port ? (Controllers){2, {0x105, 0x201}} : (Controllers){3, {0x10D, 0x10D, 0x201}};
  return 0;
}

uint32_t canChannelOpen(Handle *h, uint32_t number, int32_t exclusive, Handle **channel) {
  HOLD(h, DEVICE);
  return number > !h->port || exclusive ? FAILURE(BAD_INDEX) : make(channel, CHANNEL, h->port + number);
}

uint32_t canControlOpen(Handle *h, uint32_t number, Handle **control) {
  HOLD(h, DEVICE);
  if (number > !h->port) return FAILURE(BAD_INDEX);
  Port *port = bus_port(h->port + number);
  if (port->owner || port->other_program) return *control = NULL, FAILURE(DENIED);
  make(control, CONTROL, h->port + number);
  return port->owner = (*control)->client, 0;
}

static int is_started(int port) { return bus_port(port)->other_program || (bus_port(port)->owner && controllers[port].started); }

static void follow_controller(int port) {
  for (Handle *h = handles; h < handles + 32; h++) {
    if (h->role != CHANNEL || h->port != port || h->client->active == (h->wanted && is_started(port))) continue;
    bus_activate(h->client, !h->client->active);
    bus_add(h->client, (Event){.kind = RAW, .code = 1, .micros = bus_micros()});
    bus_add(h->client, (Event){.kind = NEW_STATE, .code = bus_port(port)->state, .micros = bus_micros()});
  }
}

uint32_t canChannelActivate(Handle *h, int32_t active) { USE(h, CHANNEL); return h->wanted = active, follow_controller(h->port), 0; }
uint32_t canControlStart(Handle *h, int32_t on) { USE(h, CONTROL); return controllers[h->port].started = on, follow_controller(h->port), 0; }
uint32_t canControlReset(Handle *h) { return canControlStart(h, 0); }

static uint32_t set_up(Handle *h, int mode, Timing nominal, Timing data) {
  Port *port = bus_port(h->port);
  if ((mode & 0x08 && !port->can_listen) || (data.rate && !port->can_fd)) return FAILURE(BAD_ARGUMENT);
  controllers[h->port].mode = mode, port->silent = !!(mode & 0x08), port->nominal = nominal, port->data = data;
  return 0;
}

#ifdef VCINPL2
uint32_t canChannelInitialize(Handle *h, uint16_t in, uint16_t in_level, uint16_t out, uint16_t out_level, uint32_t filter, uint8_t mode) {
  USE(h, CHANNEL);
  return !in || !out || in_level != 1 || out_level != 1 || filter || mode != 2 ? FAILURE(BAD_ARGUMENT) : (bus_resize(h->client, in), 0);
}

static Timing timing(const BitTiming *t) { return (Timing){t->rate, 1000 * t->tseg1 / (t->tseg1 + t->tseg2)}; }

uint32_t canControlInitialize(Handle *h, uint8_t mode, uint8_t fd_mode, uint8_t filter, uint8_t long_filter, uint32_t size, uint32_t long_size,
                              const BitTiming *nominal, const BitTiming *data) {
  USE(h, CONTROL);
  if (fd_mode != 3 || filter != 2 || long_filter != 2 || size || long_size || nominal->mode || data->mode) return FAILURE(BAD_ARGUMENT);
  if (!nominal->sjw || nominal->sjw > nominal->tseg2 || !data->sjw || data->sjw > data->tseg2) return FAILURE(BAD_ARGUMENT);
  return set_up(h, mode, timing(nominal), timing(data));
}
#else
uint32_t canChannelInitialize(Handle *h, uint16_t in, uint16_t in_level, uint16_t out, uint16_t out_level) {
  USE(h, CHANNEL);
  return !in || !out || in_level != 1 || out_level != 1 ? FAILURE(BAD_ARGUMENT) : (bus_resize(h->client, in), 0);
}

uint32_t canControlInitialize(Handle *h, uint8_t mode, uint8_t btr0, uint8_t btr1) {
  USE(h, CONTROL);
  return set_up(h, mode, timing_of_registers(btr0, btr1), (Timing){0, 0});
}
#endif

static uint32_t capabilities_of(Handle *h, Role role, Capabilities *capabilities) {
  USE(h, role);
  *capabilities = (Capabilities){.features = 0x0E | port->can_listen * 0x40 | port->can_fd * 0x6000, .stamp_clock = 16000000, .stamp_divisor = 40};
#ifdef VCINPL2
  capabilities->can_clock = 80000000;
#endif
  return 0;
}

uint32_t canChannelGetCaps(Handle *h, Capabilities *capabilities) { return capabilities_of(h, CHANNEL, capabilities); }
uint32_t canControlGetCaps(Handle *h, Capabilities *capabilities) { return capabilities_of(h, CONTROL, capabilities); }

static int bits_of(State state) { return (int[]){0, 0x04, 0x04, 0x08}[state]; }

static LineStatus line_of(Handle *h) {
  Port *port = bus_port(h->port);
  LineStatus line = {.mode = controllers[h->port].mode, .state = bits_of(port->state) | (bus_is_running(h->port) ? 0 : 0x10)};
#ifdef VCINPL2
  line.fd_mode = port->data.rate ? 3 : 0;
  line.nominal = (BitTiming){1, 4000000 / port->nominal.rate, 15, 4, 4, 0};
  line.data = (BitTiming){0, port->data.rate, 1600, 400, 400, 1600};
#else
  line.btr0 = registers_of(port->nominal.rate) >> 8, line.btr1 = registers_of(port->nominal.rate) & 0xFF;
#endif
  return line;
}

uint32_t canControlGetStatus(Handle *h, LineStatus *line) { USE(h, CONTROL); return *line = line_of(h), 0; }

uint32_t canChannelGetStatus(Handle *h, ChannelStatus *status) {
  USE(h, CHANNEL);
  return *status = (ChannelStatus){line_of(h), h->wanted, h->client->lost, 0, 0}, 0;
}

uint32_t canChannelPostMessage(Handle *h, const Message *m) {
  USE(h, CHANNEL);
  int flags = m->info.flags, more = m->info.more_flags;
  Frame frame = {m->id, !!(flags & EXTENDED), !!(flags & REMOTE), !!(more & FD), !!(more & BRS), !!(more & ESI), length_of(flags & 15, more & FD), {0}};
  if (m->info.type || m->ticks || frame.length > sizeof m->data) return FAILURE(BAD_ARGUMENT);
  memcpy(frame.data, m->data, frame.length);
  return bus_send(h->client, frame, flags & OWN) ? 0 : FAILURE(FULL);
}

static int passes(Handle *h, Event e) {
  int mode = bus_port(h->port)->other_program ? 0x07 : controllers[h->port].mode;
  if (e.kind == SENT && e.sender == h->client) return e.tag;
  return e.kind == BUS_ERROR ? mode & 0x04 : e.kind > BUS_ERROR || mode & (e.frame.extended ? 0x02 : 0x01);
}

uint32_t canChannelReadMessage(Handle *h, uint32_t millis, Message *m) {
  USE(h, CHANNEL);
  Client *c = h->client;
  if (!c->count && millis) bus_wait(millis);
  if (h->role != CHANNEL) return bus_misuse("a channel was closed in mid-read"), FAILURE(BAD_HANDLE);
  uint32_t wraps = c->count ? c->queue[c->head].micros * 2 / 5 >> 32 : 0;
  if (wraps > h->wraps) return *m = (Message){.id = wraps - h->wraps, .info.type = 5}, h->wraps = wraps, 0;
  Event e;
  do if (!bus_take(c, &e, 0)) return FAILURE(millis ? TIMEOUT : EMPTY);
  while (!passes(h, e));
  Frame f = e.frame;
  *m = (Message){.ticks = e.micros * 2 / 5, .id = e.kind > SENT ? ~0u : f.id, .info = {(int[]){0, 0, 2, 3, 1}[e.kind], f.fd * FD | f.brs * BRS | f.esi * ESI,
      code_of(f.length) | e.after_loss * OVERRUN | (e.sender == c) * OWN | f.remote * REMOTE | f.extended * EXTENDED, 0xFF}};
  memcpy(m->data, f.data, sizeof m->data);
  if (e.kind > SENT) m->data[0] = e.kind == BUS_ERROR ? (int[]){1, 2, 6, 4, 3}[e.code] : e.kind == NEW_STATE ? bits_of(e.code) : 1;
  return 0;
}

uint32_t canChannelPeekMessage(Handle *h, Message *m) { return canChannelReadMessage(h, 0, m); }

uint32_t canChannelWaitRxEvent(Handle *h, uint32_t millis) {
  USE(h, CHANNEL);
  if (!h->client->count && millis) bus_wait(millis);
  return h->client->count ? 0 : FAILURE(TIMEOUT);
}
