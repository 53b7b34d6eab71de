/* Stands in for Vector's XL Driver Library. A LIN channel comes first in its list. A port opens without init access
 * if another program has the channel. An unplugged device only leaves the queue empty. */
#include "bus.h"

#pragma pack(push, 1)
typedef struct {
  char name[32];
  uint8_t hardware_type, hardware_index, hardware_channel;
  uint16_t transceiver_type, transceiver_state, configuration_error;
  uint8_t index;
  uint64_t mask;
  uint32_t capabilities, bus_capabilities;
  uint8_t on_bus;
  uint32_t connected_bus_type, bus_type, bit_rate;
  uint8_t sjw, tseg1, tseg2, samples, output_mode, data_sjw, data_tseg1, data_tseg2;
  uint32_t data_bit_rate;
  uint8_t mode, more_bus_parameters[11];
  uint32_t unused, driver_version, interface_version, raw[10], serial_number;
  uint8_t more[76];
} Channel;
#pragma pack(pop)

typedef struct { uint32_t version, count, reserved[10]; Channel channels[64]; } Configuration;

typedef struct {
  uint8_t tag, channel;
  uint16_t transaction, port;
  uint8_t flags, reserved;
  uint64_t nanos;
  union {
    struct { uint32_t id; uint16_t flags, dlc; uint64_t reserved; uint8_t data[8]; uint64_t more; } frame;
    struct { uint8_t state, transmit_errors, receive_errors; } chip;
  };
} ClassicEvent;

typedef struct {
  uint32_t size;
  uint16_t tag, channel;
  uint32_t user;
  uint16_t chip_flags, reserved;
  uint64_t more, nanos;
  union {
    struct { uint32_t id, flags, crc; uint8_t reserved[12]; uint16_t bits; uint8_t dlc, more[5], data[64]; } frame;
    struct { uint8_t state, transmit_errors, receive_errors; } chip;
    uint8_t error;
  };
} FdEvent;

typedef struct { uint16_t tag, transaction; uint8_t channel, reserved[3]; uint32_t id, flags; uint8_t dlc, more[7], data[64]; } FdRequest;
typedef struct { uint32_t rate, sjw, tseg1, tseg2; } Phase;
typedef struct { Phase nominal, data; uint8_t reserved, options, more[6]; } FdTiming;

enum { EMPTY = 10, FULL = 11, BAD_PARAMETER = 101, BAD_ACCESS = 112, BAD_PORT = 118, NO_HARDWARE = 129, NO_DRIVER = 201 };
enum { HANDLES = 8 };
static const uint32_t EXTENDED = 0x80000000;
static const uint8_t STATES[] = {8, 4, 2, 1};

typedef struct { Client *client; uint64_t mask; int version, receipts; } Handle;
static Handle handles[HANDLES];
static int openings;

short xlOpenDriver(void) { LOCKED; return openings++, bus_count_handles(1), 0; }
short xlCloseDriver(void) { LOCKED; return openings--, bus_count_handles(-1), 0; }
const char *xlGetErrorString(short status) { return status == NO_HARDWARE ? "XL_ERR_HW_NOT_PRESENT" : "XL_ERROR"; }

static int index_of(int port) {
  int index = 1;
  for (int n = 0; n < port; n++) index += bus_port(n)->plugged;
  return index;
}

short xlGetDriverConfig(Configuration *all) {
  LOCKED;
  if (!openings) return NO_DRIVER;
  *all = (Configuration){.count = index_of(PORTS), .channels = {{.name = "LIN", .mask = 1, .bus_capabilities = 0x20003}}};
  for (int n = 0; n < PORTS; n++) {
    Port *port = bus_port(n);
    if (!port->plugged) continue;
    Channel *channel = &all->channels[index_of(n)];
    *channel = (Channel){.hardware_type = n == VIRTUAL_PORT ? 1 : 57, .hardware_index = n == 2, .hardware_channel = port->channel,
        .index = index_of(n), .mask = 1ull << index_of(n), .capabilities = port->can_fd ? 0xA0000000 : 0, .bus_capabilities = 0x10001,
        .on_bus = bus_is_running(n), .connected_bus_type = 1, .bus_type = 1, .bit_rate = port->nominal.rate,
        .tseg1 = port->nominal.permille / 25 - 1, .tseg2 = 40 - port->nominal.permille / 25, .output_mode = !port->silent,
        .data_tseg1 = port->data.permille / 25 - 1, .data_tseg2 = 40 - port->data.permille / 25,
        .data_bit_rate = port->data.rate ? port->data.rate : 2000000, .mode = port->data.rate ? 2 : 1, .serial_number = port->serial};
    strcpy(channel->name, n == VIRTUAL_PORT ? "Virtual" : port->can_fd ? "Twin" : "Single");
  }
  return 0;
}

short xlOpenPort(int *result, char *name, uint64_t mask, uint64_t *init, unsigned size, unsigned version, unsigned bus_type) {
  LOCKED;
  int n = 0, free = 0;
  while (n < PORTS && (!bus_port(n)->plugged || mask != 1ull << index_of(n))) n++;
  if (!openings || n == PORTS) return openings ? NO_HARDWARE : NO_DRIVER;
  if (!*name || bus_type != 1 || size & (size - 1)) return BAD_PARAMETER;
  if (version == 4 ? size < 8192 || size > 524288 : version != 3 || size < 16 || size > 32768) return BAD_PARAMETER;
  while (handles[free].client) if (++free == HANDLES) return BAD_PORT;
  handles[free] = (Handle){bus_open(n, version == 4 ? size / sizeof(FdEvent) : size), mask, version, 1};
  Port *port = bus_port(n);
  *init = port->owner || port->other_program ? 0 : *init & mask;
  if (*init) port->owner = handles[free].client;
  return *result = free, 0;
}

#define USE(number) \
  LOCKED; \
  if (number < 0 || number >= HANDLES || !handles[number].client || !openings) return bus_misuse("a closed port"), BAD_PORT; \
  Handle *h = &handles[number]; \
  Port *port __attribute__((unused)) = bus_port(h->client->port)
#define USE_CHANNEL(number) USE(number); if (mask != h->mask) return BAD_ACCESS; if (bus_is_gone(h->client)) return NO_HARDWARE
#define SET_UP(number) USE_CHANNEL(number); if (port->owner != h->client || h->client->active) return BAD_ACCESS

short xlClosePort(int number) { USE(number); return bus_close(h->client), h->client = NULL, 0; }
short xlDeactivateChannel(int number, uint64_t mask) { USE_CHANNEL(number); return bus_activate(h->client, 0), 0; }
short xlGetSyncTime(int number, uint64_t *nanos) { USE(number); return *nanos = bus_micros() * 1000, 0; }

short xlCanSetChannelParamsC200(int number, uint64_t mask, uint8_t btr0, uint8_t btr1) {
  SET_UP(number);
  port->nominal = timing_of_registers(btr0, btr1), port->data.rate = 0;
  return 0;
}

short xlCanSetChannelBitrate(int number, uint64_t mask, uint32_t rate) {
  return xlCanSetChannelParamsC200(number, mask, registers_of(rate) >> 8, registers_of(rate) & 0xFF);
}

static int fits(Phase p, unsigned longest) {
  return p.sjw && p.sjw <= p.tseg2 && p.tseg2 > 1 && p.tseg1 > 1 && p.tseg1 <= longest && 80000000 % (p.rate * (1 + p.tseg1 + p.tseg2)) == 0;
}

static Timing timing(Phase p) { return timing_of(p.rate * (1 + p.tseg1 + p.tseg2), 1, p.tseg1, p.tseg2); }

short xlCanFdSetConfiguration(int number, uint64_t mask, const FdTiming *t) {
  SET_UP(number);
  if (h->version != 4 || !port->can_fd || t->options || !fits(t->nominal, 254) || !fits(t->data, 126)) return BAD_PARAMETER;
  port->nominal = timing(t->nominal), port->data = timing(t->data);
  return 0;
}

short xlCanSetChannelOutput(int number, uint64_t mask, int mode) {
  SET_UP(number);
  if (mode != 1 && (mode || !port->can_listen)) return BAD_PARAMETER;
  return port->silent = !mode, 0;
}

short xlCanSetChannelAcceptance(int number, uint64_t mask, uint32_t code, uint32_t bits, unsigned kind) {
  USE_CHANNEL(number);
  return code || bits || kind > 2 ? BAD_PARAMETER : 0;
}

short xlCanSetChannelMode(int number, uint64_t mask, int receipts, int requests) {
  USE_CHANNEL(number);
  return h->receipts = receipts, requests ? BAD_PARAMETER : 0;
}

short xlSetNotification(int number, void **signal, int level) {
  USE(number);
  return *signal = (void *)bus_signal(h->client), level == 1 ? 0 : BAD_PARAMETER;
}

short xlActivateChannel(int number, uint64_t mask, unsigned bus_type, unsigned flags) {
  USE_CHANNEL(number);
  return bus_type != 1 || flags & ~8 ? BAD_PARAMETER : (bus_activate(h->client, 1), 0);
}

short xlCanRequestChipState(int number, uint64_t mask) {
  USE_CHANNEL(number);
  return bus_add(h->client, (Event){.kind = NEW_STATE, .code = port->state, .micros = bus_micros()}), 0;
}

static short send_any(Handle *h, uint32_t id, uint32_t flags, int dlc, const uint8_t *data, unsigned *sent) {
  if (flags & ~(h->version == 4 ? 0x13 : 0x10) || dlc > (flags & 1 ? 15 : 8)) return BAD_PARAMETER;
  Frame frame = {id & ~EXTENDED, !!(id & EXTENDED), !!(flags & 0x10), flags & 1, !!(flags & 2), 0, length_of(dlc, flags & 1), {0}};
  memcpy(frame.data, data, frame.length);
  return (*sent = bus_send(h->client, frame, 0)) ? 0 : FULL;
}

short xlCanTransmit(int number, uint64_t mask, unsigned *count, const ClassicEvent *e) {
  USE_CHANNEL(number);
  if (h->version != 3 || *count != 1 || e->tag != 10) return BAD_PARAMETER;
  return send_any(h, e->frame.id, e->frame.flags, e->frame.dlc, e->frame.data, count);
}

short xlCanTransmitEx(int number, uint64_t mask, unsigned count, unsigned *sent, const FdRequest *e) {
  USE_CHANNEL(number);
  if (h->version != 4 || count != 1 || e->tag != 0x440) return BAD_PARAMETER;
  return send_any(h, e->id, e->flags, e->dlc, e->data, sent);
}

static int next(Handle *h, Event *e) {
  while (bus_take(h->client, e, 0)) if (e->kind != SENT || h->receipts) return 1;
  return 0;
}

short xlReceive(int number, unsigned *count, ClassicEvent *out) {
  USE(number);
  Event e;
  if (h->version != 3 || !*count) return BAD_PARAMETER;
  if (!(*count = next(h, &e))) return EMPTY;
  Frame f = e.frame;
  *out = (ClassicEvent){.tag = e.kind == NEW_STATE ? 4 : 1, .channel = __builtin_ctzll(h->mask), .flags = e.after_loss, .nanos = e.micros * 1000,
      .frame = {.id = f.id | f.extended * EXTENDED, .flags = (e.kind == BUS_ERROR) | f.remote * 0x10 | (e.kind == SENT) * 0x40, .dlc = f.length}};
  memcpy(out->frame.data, f.data, 8);
  if (e.kind == NEW_STATE) out->chip.state = STATES[e.code];
  return 0;
}

short xlCanReceive(int number, FdEvent *out) {
  USE(number);
  Event e;
  if (h->version != 4) return BAD_PARAMETER;
  if (!next(h, &e)) return EMPTY;
  Frame f = e.frame;
  *out = (FdEvent){.size = sizeof *out, .tag = (int[]){0x400, 0x404, e.code == NO_ACK ? 0x402 : 0x401, 0x409, 11}[e.kind],
      .channel = __builtin_ctzll(h->mask), .chip_flags = e.after_loss * 0x100, .nanos = e.micros * 1000,
      .frame = {.id = f.id | f.extended * EXTENDED, .flags = f.fd | f.brs * 2 | f.esi * 4 | f.remote * 0x10, .dlc = code_of(f.length)}};
  memcpy(out->frame.data, f.data, 64);
  if (e.kind == NEW_STATE) out->chip.state = STATES[e.code];
  if (e.kind == BUS_ERROR) out->error = (int[]){3, 2, 5, 1, 7}[e.code];
  return 0;
}
