/* Stands in for libusb, with a hub and two gs_usb devices. Like a candleLight, each has 64 buffers, and echoes a frame
 * as soon as its controller has taken it. The first has a clock of 40 MHz; the second has 48 MHz, and other endpoints.
 * Quirks: "interrupted" ends the next wait as a signal does, "kernel-driver" holds both devices, "cantact" makes the first an early
 * CANtact Pro, and "no-stamps" takes time stamps away. The command "raw PORT NUMBER" makes an echo that nobody expects. */
#include "bus.h"

#include <sys/time.h>

typedef struct Device Device;
typedef struct Transfer Transfer;
struct Transfer {
  Device *handle;
  uint8_t flags, endpoint, type;
  unsigned timeout;
  int status, length, done;
  void (*callback)(Transfer *);
  void *user;
  uint8_t *buffer;
  int packets;
};

typedef struct {
  uint8_t length, type;
  uint16_t usb;
  uint8_t class, subclass, protocol, packet_size;
  uint16_t vendor, product, release;
  uint8_t maker_name, product_name, serial_number, configurations;
} Descriptor;

typedef struct { uint32_t echo, id; uint8_t dlc, channel, flags, reserved, data[64 + 4]; } HostFrame;
typedef struct { uint8_t reserved[3], last_channel; uint32_t software, hardware; } About;
typedef struct { uint32_t propagation, phase1, phase2, sjw, prescaler; } BitTiming;
typedef struct { uint32_t tseg1_min, tseg1_max, tseg2_min, tseg2_max, sjw_max, prescaler_min, prescaler_max, prescaler_step; } Limits;
typedef struct { uint32_t features, clock; Limits nominal, data; } Abilities;
typedef struct { uint32_t start, features; } Mode;

enum { BAD_PARAMETER = -2, NO_DEVICE = -4, NOT_FOUND = -5, BUSY = -6, STALL = -9, INTERRUPTED = -10 };
enum { COMPLETED = 0, CANCELLED = 3, UNPLUGGED = 5 };
enum { LISTEN_ONLY = 0x01, STAMPS = 0x10, FD = 0x100, FD_LIMITS = 0x400, ERROR_REPORTS = 0x1000 };
enum { BUFFERS = 64, TRANSFERS = 4096 };

typedef struct { Transfer *items[TRANSFERS]; unsigned first, end; } Transfers;
typedef struct { Transfers ended; Device *device; } Context;

struct Device {
  int port, channels, in, out, plugging;
  Context *context;
  Client *clients[2];
  uint32_t features[2];
  Transfers reads;
};

static Device hub = {.port = -1}, devices[] = {{.port = 0, .channels = 2, .in = 0x81, .out = 0x02}, {.port = 2, .channels = 1, .in = 0x83, .out = 0x01}};

/* What a list holds, and a handle: a device as one context sees it. */
typedef struct { Device *device; Context *context; } View;
#define DEVICE(view) (((View *)(view))->device)

static void push(Transfers *q, Transfer *t) { q->items[q->end++ % TRANSFERS] = t; }
static Transfer *pop(Transfers *q) { return q->first == q->end ? NULL : q->items[q->first++ % TRANSFERS]; }
static int is_gone(Device *d) { return !bus_port(d->port)->plugged || bus_port(d->port)->plugging != d->plugging; }
static int is_cantact(Device *d) { return !d->port && bus_quirk("cantact"); }

static void end(Device *d, Transfer *t, int status) {
  t->status = status;
  if (d->context->ended.first == d->context->ended.end) bus_wake();
  push(&d->context->ended, t);
}

int libusb_init(Context **context) { LOCKED; return bus_count_handles(1), *context = calloc(1, sizeof(Context)), 0; }
void libusb_exit(Context *context) { LOCKED; bus_count_handles(-1), free(context); }
uint8_t libusb_get_bus_number(View *v) { return (void)v, 1; }
uint8_t libusb_get_device_address(View *v) { return 130 + v->device->port; }
const char *libusb_error_name(int status) { return status == NO_DEVICE ? "LIBUSB_ERROR_NO_DEVICE" : "LIBUSB_ERROR_OTHER"; }

intptr_t libusb_get_device_list(Context *context, View ***result) {
  LOCKED;
  Device *all[] = {&devices[1], &hub, &devices[0]};
  View **list = *result = calloc(4, sizeof *list);
  for (int n = 0; n < 3; n++) {
    if (all[n] == &hub || bus_port(all[n]->port)->plugged) *list = malloc(sizeof(View)), **list++ = (View){all[n], context};
  }
  return list - *result;
}

void libusb_free_device_list(View **list, int release) {
  for (View **v = list; release && *v; v++) free(*v);
  free(list);
}

int libusb_get_device_descriptor(View *v, Descriptor *d) {
  *d = (Descriptor){18, 1, 0x200, .vendor = v->device->port ? 0x1209 : 0x1D50, .product = v->device->port ? 0x2323 : 0x606F,
                    .maker_name = 1, .product_name = 2, .serial_number = 3, .configurations = 1};
  if (v->device == &hub) d->vendor = 0x1D6B, d->product = 2;
  return 0;
}

int libusb_open(View *v, View **handle) {
  LOCKED;
  if (v->device == &hub) return bus_misuse("a device of another kind was opened"), NOT_FOUND;
  return bus_count_handles(1), *handle = malloc(sizeof *v), **handle = *v, 0;
}

void libusb_close(View *v) { LOCKED; bus_count_handles(-1), free(v); }
int libusb_kernel_driver_active(View *v, int number) { LOCKED; return (void)v, (void)number, bus_quirk("kernel-driver"); }

int libusb_claim_interface(View *v, int number) {
  LOCKED;
  Device *d = v->device;
  if (number || d->context || bus_port(d->port)->other_program) return BUSY;
  return d->context = v->context, d->plugging = bus_port(d->port)->plugging, 0;
}

int libusb_release_interface(View *v, int number) {
  LOCKED;
  Device *d = v->device;
  if (d->reads.first != d->reads.end || number) bus_misuse("transfers were left pending");
  for (int n = 0; n < d->channels; n++) {
    if (d->clients[n] && !is_gone(d)) bus_misuse("a channel was left running");
    if (d->clients[n]) bus_close(d->clients[n]), d->clients[n] = NULL;
  }
  return d->context = NULL, 0;
}

int libusb_get_string_descriptor_ascii(View *v, uint8_t index, char *text, int size) {
  LOCKED;
  if (index == 3) return snprintf(text, size, "%d", bus_port(v->device->port)->serial);
  return snprintf(text, size, "%s", index != 2 ? "Maker" : is_cantact(v->device) ? "CANtact Pro" : v->device->port ? "Single" : "Twin");
}

static void encode(Device *d, int channel, Event e, Transfer *t) {
  Frame f = e.frame;
  HostFrame h = {e.kind == SENT ? e.tag : e.kind == RAW ? e.code : ~0u, f.id | (uint32_t)f.extended << 31 | f.remote << 30, code_of(f.length),
                 channel, e.after_loss | f.fd << 1 | f.brs << 2 | f.esi << 3, 0, {0}};
  memcpy(h.data, f.data, f.length);
  if (e.kind == NEW_STATE) h.dlc = 8, h.id = 0x20000000 | (e.code == BUS_OFF ? 0x40 : 0x04), h.data[1] = (int[]){0x40, 0x08, 0x20, 0}[e.code];
  if (e.kind == BUS_ERROR) {
    h.dlc = 8, h.id = 0x20000080 | (e.code == NO_ACK ? 0x20 : 0x08);
    h.data[2] = (int[]){0x04, 0x02, 0, 0x01, 0}[e.code], h.data[3] = e.code == CRC ? 0x08 : 0;
  }
  uint32_t micros = e.micros, room = f.fd ? 64 : 8;
  memcpy(h.data + room, &micros, 4);
  t->done = h.data - (uint8_t *)&h + room + (d->features[channel] & STAMPS ? 4 : 0);
  memcpy(t->buffer, &h, t->done);
}

/* The system fills pending reads without the program's help. */
static void fill_reads(Device *d) {
  for (int n = 0; n < d->channels; n++) {
    for (Event e; d->clients[n] && d->clients[n]->count && d->reads.first != d->reads.end && bus_take(d->clients[n], &e, 0);) {
      Transfer *t = pop(&d->reads);
      encode(d, n, e, t);
      end(d, t, COMPLETED);
    }
  }
}

static void on_event(Client *c) { fill_reads(&devices[c->port / 2]); }

static Abilities abilities_of(Device *d) {
  uint32_t stamps = bus_quirk("no-stamps") ? 0 : STAMPS;
  return d->port ? (Abilities){stamps, 48000000, {1, 16, 1, 8, 4, 1, 1024, 1}, {0}}
                 : (Abilities){stamps | LISTEN_ONLY | FD | FD_LIMITS | ERROR_REPORTS, 40000000, {1, 256, 1, 128, 128, 1, 512, 1}, {1, 32, 1, 16, 16, 1, 32, 1}};
}

static int set_timing(Timing *phase, const BitTiming *t, uint32_t clock, Limits l) {
  uint32_t tseg1 = t->propagation + t->phase1;
  if (tseg1 < l.tseg1_min || tseg1 > l.tseg1_max || t->phase2 < l.tseg2_min || t->phase2 > l.tseg2_max || !t->sjw || t->sjw > l.sjw_max
      || t->prescaler < l.prescaler_min || t->prescaler > l.prescaler_max) return STALL;
  return *phase = timing_of(clock, t->prescaler, tseg1, t->phase2), (int)sizeof *t;
}

static int set_mode(Device *d, int channel, const Mode *mode) {
  Port *port = bus_port(d->port + channel);
  if (mode->features & ~abilities_of(d).features) return STALL;
  if (d->clients[channel]) bus_close(d->clients[channel]), d->clients[channel] = NULL;
  if (mode->start) {
    Client *c = d->clients[channel] = bus_open(d->port + channel, BUFFERS);
    c->early_echo = 1, c->on_event = on_event, d->features[channel] = mode->features, port->silent = mode->features & LISTEN_ONLY;
    if (!(mode->features & FD)) port->data.rate = 0;
    bus_activate(c, 1);
  }
  return sizeof *mode;
}

int libusb_control_transfer(View *v, uint8_t type, uint8_t request, uint16_t value, uint16_t index, void *data, uint16_t size, unsigned millis) {
  LOCKED;
  Device *d = v->device;
  Abilities a = abilities_of(d);
  if (d->context != v->context || index || !millis) return BAD_PARAMETER;
  if (is_gone(d)) return NO_DEVICE;
  if (type == 0x80 && request == 6 && value == 0x200 && size >= 57) {
    uint8_t all[] = {9, 2, 57, 0, 2, 1, 0, 0x80, 75, 9, 4, 1, 0, 1, 0xFE, 1, 1, 0, 7, 5, 0x85, 2, 64, 0, 0,
                     9, 4, 0, 0, 3, 0xFF, 0xFF, 0xFF, 0, 7, 5, 0x84, 3, 8, 0, 1, 7, 5, d->in, 2, 64, 0, 0, 7, 5, d->out, 2, 64, 0, 0, 2, 0x30};
    return memcpy(data, all, sizeof all), sizeof all;
  }
  if (type == 0x41 && request == 0 && size == 4) return *(uint32_t *)data == 0xBEEF ? 4 : STALL;
  if (type == 0xC1 && request == 5 && size == sizeof(About)) return *(About *)data = (About){{0}, d->channels - 1, 2, 1}, size;
  if (value >= d->channels) return STALL;
  Port *port = bus_port(d->port + value);
  if (type == 0xC1 && (request == 4 ? size == sizeof a - sizeof a.data : request == 11 && size == sizeof a)) return memcpy(data, &a, size), size;
  if (type == 0x41 && request == 2 && size == sizeof(Mode)) return set_mode(d, value, data);
  if (type != 0x41 || size != sizeof(BitTiming) || d->clients[value]) return STALL;
  if (request == 1) return set_timing(&port->nominal, data, a.clock, a.nominal);
  return request == (is_cantact(d) ? 8 : 10) ? set_timing(&port->data, data, a.clock, a.data) : STALL;
}

Transfer *libusb_alloc_transfer(int packets) { LOCKED; return bus_count_handles(1), packets ? NULL : calloc(1, sizeof(Transfer)); }
void libusb_free_transfer(Transfer *t) { LOCKED; bus_count_handles(-1), free(t); }

static void write_frame(Device *d, Transfer *t) {
  HostFrame *h = (HostFrame *)t->buffer;
  if (h->channel >= d->channels || !d->clients[h->channel] || t->length != (d->features[h->channel] & FD ? 76 : 20) + is_cantact(d)) {
    bus_misuse("a packet of the wrong size, or for a stopped channel");
    return;
  }
  Frame f = {h->id & 0x3FFFFFFF, h->id >> 31, h->id >> 30 & 1, h->flags >> 1 & 1, h->flags >> 2 & 1, h->flags >> 3 & 1, length_of(h->dlc, h->flags & 2), {0}};
  memcpy(f.data, h->data, f.length);
  if (!bus_send(d->clients[h->channel], f, h->echo)) bus_misuse("more frames than the device has room for");
}

int libusb_submit_transfer(Transfer *t) {
  LOCKED;
  Device *d = DEVICE(t->handle);
  if (is_gone(d)) return NO_DEVICE;
  if (t->type != 2 || t->timeout || !t->callback) return BAD_PARAMETER;
  if (t->endpoint == d->in && t->length >= 128) push(&d->reads, t), fill_reads(d);
  else if (t->endpoint == d->out) write_frame(d, t), t->done = t->length, end(d, t, COMPLETED);
  else return NOT_FOUND;
  return 0;
}

int libusb_cancel_transfer(Transfer *t) {
  LOCKED;
  Device *d = DEVICE(t->handle);
  for (unsigned n = d->reads.first; n != d->reads.end; n++) {
    if (d->reads.items[n % TRANSFERS] == t) return d->reads.items[n % TRANSFERS] = d->reads.items[d->reads.first++ % TRANSFERS], end(d, t, CANCELLED), 0;
  }
  return NOT_FOUND;
}

static Transfer *next_ended(Context *context, long millis) {
  LOCKED;
  for (Device *d = devices; d < devices + 2; d++) {
    if (d->context != context) continue;
    for (Transfer *t; is_gone(d) && (t = pop(&d->reads));) end(d, t, UNPLUGGED);
    /* Only counts as a read of the driver. */
    if (millis && d->clients[0] && !d->clients[0]->count) bus_take(d->clients[0], &(Event){0}, 0);
  }
  if (millis && context->ended.first == context->ended.end) bus_wait(millis);
  return pop(&context->ended);
}

int libusb_handle_events_timeout(Context *context, struct timeval *limit) {
  {
    LOCKED;
    if (limit->tv_sec || limit->tv_usec < 1000 || limit->tv_usec >= 1000000) bus_misuse("a strange time-out");
    if (bus_quirk_once("interrupted")) return INTERRUPTED;
  }
  for (Transfer *t = next_ended(context, limit->tv_usec / 1000); t; t = next_ended(context, 0)) t->callback(t);
  return 0;
}
