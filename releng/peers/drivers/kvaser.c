/* Stands in for Kvaser's CANlib. Its list is made when it is initialised, and only a handle with init access can set a rate.
 * The quirk "interrupted" ends the next read as a signal does on Linux. */
#include "bus.h"

enum { BAD_PARAMETER = -1, NO_MESSAGE = -2, NOT_FOUND = -3, INTERRUPTED = -6, NOT_INITIALISED = -8, BAD_HANDLE = -10,
       QUEUE_FULL = -13, HARDWARE = -15, NO_ACCESS = -31 };
enum { ACCEPT_VIRTUAL = 0x20, REQUIRE_INIT_ACCESS = 0x80, NO_INIT_ACCESS = 0x100, OPEN_FD = 0x400 };
enum { REMOTE = 0x01, STANDARD = 0x02, EXTENDED = 0x04, ERROR_FRAME = 0x20, OWN = 0x40, SOFTWARE_OVERRUN = 0x400,
       FD = 0x10000, BRS = 0x20000, ESI = 0x40000 };
enum { HANDLES = 8, QUEUE_OF_LINUX = 500 };

typedef struct { Client *client; int fd, local_echo, own_frames, micros_per_tick, in_call; } Handle;

static Handle handles[HANDLES];
static int initialised, count, listed[PORTS], pluggings[PORTS];

static void enumerate(void) {
  count = 0;
  for (int n = 0; n < PORTS; n++) if (bus_port(n)->plugged) pluggings[count] = bus_port(n)->plugging, listed[count++] = n;
}

void canInitializeLibrary(void) {
  LOCKED;
  if (!initialised) enumerate();
  initialised = 1;
}

int canUnloadLibrary(void) {
  LOCKED;
  for (int n = 0; n < HANDLES; n++) if (handles[n].client) bus_misuse("unloading with an open handle");
  return initialised = 0;
}

int canEnumHardwareEx(int *result) {
  LOCKED;
  enumerate();
  return *result = count, 0;
}

int canGetNumberOfChannels(int *result) {
  LOCKED;
  return initialised ? *result = count, 0 : NOT_INITIALISED;
}

int canGetChannelData(int channel, int item, void *value, size_t size) {
  LOCKED;
  if (channel < 0 || channel >= count) return NOT_FOUND;
  int n = listed[channel];
  Port *port = bus_port(n);
  if (size < (item == 7 ? 8u : 4u) || size > 4096) return BAD_PARAMETER;
  if (item == 1) *(uint32_t *)value = (n == VIRTUAL_PORT) * 0x10000 | port->can_fd * 0x80000 | port->can_listen * 0x200000;
  else if (item == 3) *(uint32_t *)value = bus_is_running(n) ? 0x02 | (port->data.rate ? 0x04 : 0) : 0;
  else if (item == 6) *(uint32_t *)value = port->channel;
  else if (item == 7) *(uint64_t *)value = port->serial;
  else if (item == 26) snprintf(value, size, "%s", n == VIRTUAL_PORT ? "Virtual" : port->can_fd ? "Twin" : "Single");
  else return BAD_PARAMETER;
  return 0;
}

int canOpenChannel(int channel, int flags) {
  LOCKED;
  if (!initialised) return NOT_INITIALISED;
  if (channel < 0 || channel >= count) return NOT_FOUND;
  int n = listed[channel], free = 0;
  Port *port = bus_port(n);
  if (port->plugging != pluggings[channel] || (n == VIRTUAL_PORT && !(flags & ACCEPT_VIRTUAL)) || (flags & OPEN_FD && !port->can_fd)) return NOT_FOUND;
  int access = !port->owner && !port->other_program && !(flags & NO_INIT_ACCESS);
  if (flags & REQUIRE_INIT_ACCESS && !access) return NO_ACCESS;
  while (handles[free].client) if (++free == HANDLES) return BAD_HANDLE;
  handles[free] = (Handle){bus_open(n, QUEUE_OF_LINUX), !!(flags & OPEN_FD), 1, 0, 1000, 0};
  if (access) port->owner = handles[free].client, port->data = (Timing){flags & OPEN_FD ? 1000000 : 0, 800};
  return free;
}

static int check(int number) {
  if (number < 0 || number >= HANDLES || !handles[number].client) return bus_misuse("a closed handle"), BAD_HANDLE;
  if (handles[number].in_call) return bus_misuse("a handle in two calls at once"), BAD_HANDLE;
  return bus_is_gone(handles[number].client) ? HARDWARE : 0;
}

#define USE(number) \
  LOCKED; \
  if (check(number)) return check(number); \
  Handle *h = &handles[number]; \
  Port *port __attribute__((unused)) = bus_port(h->client->port)

static int set(Handle *h, Timing *phase, long rate, unsigned tseg1, unsigned tseg2, unsigned sjw) {
  static const long classic[] = {0, 1000000, 500000, 250000, 125000}, fd[] = {500000, 1000000, 2000000, 4000000};
  Port *port = bus_port(h->client->port);
  if (rate <= -1000 && rate >= -1003) rate = fd[-rate - 1000], tseg1 = 7, tseg2 = sjw = 2;
  if (rate < 0 && rate >= -4) rate = classic[-rate], tseg1 = 5, tseg2 = sjw = 2;
  if (rate <= 0 || !sjw || sjw > tseg2 || (port->can_fd ? 80000000 : 8000000) % (rate * (1 + tseg1 + tseg2))) return BAD_PARAMETER;
  if (port->owner == h->client) *phase = timing_of(rate * (1 + tseg1 + tseg2), 1, tseg1, tseg2);
  return 0;
}

int canSetBusParams(int handle, long rate, unsigned tseg1, unsigned tseg2, unsigned sjw, unsigned samples, unsigned sync) {
  USE(handle);
  return samples > 1 || sync ? BAD_PARAMETER : set(h, &port->nominal, rate, tseg1, tseg2, sjw);
}

int canSetBusParamsFd(int handle, long rate, unsigned tseg1, unsigned tseg2, unsigned sjw) {
  USE(handle);
  return h->fd ? set(h, &port->data, rate, tseg1, tseg2, sjw) : BAD_PARAMETER;
}

int canGetBusParams(int handle, long *rate, unsigned *tseg1, unsigned *tseg2, unsigned *sjw, unsigned *samples, unsigned *sync) {
  USE(handle);
  *rate = port->nominal.rate, *tseg1 = 13, *tseg2 = 2, *sjw = *samples = 1, *sync = 0;
  return 0;
}

/* A channel in classic mode still has a data rate from earlier. */
int canGetBusParamsFd(int handle, long *rate, unsigned *tseg1, unsigned *tseg2, unsigned *sjw) {
  USE(handle);
  *rate = port->data.rate ? port->data.rate : 2000000, *tseg1 = 7, *tseg2 = *sjw = 2;
  return 0;
}

/* A channel that cannot be silent says nothing of it. */
int canSetBusOutputControl(int handle, unsigned mode) {
  USE(handle);
  if (port->owner == h->client) port->silent = mode == 1 && port->can_listen;
  return mode == 1 || mode == 4 ? 0 : BAD_PARAMETER;
}

int canIoCtl(int handle, unsigned code, void *value, unsigned size) {
  USE(handle);
  if (code == 6 && size == 4) h->micros_per_tick = *(uint32_t *)value;
  else if (code == 7 && size == 4) h->own_frames = *(uint32_t *)value == 1;
  else if (code == 32 && size >= 1) h->local_echo = *(uint8_t *)value;
  else if (code == 11) bus_flush(h->client->port);
#ifdef _WIN32
  else if (code == 27 && size == 4 && !h->client->active) bus_resize(h->client, *(uint32_t *)value);
#endif
  else if (code != 46 && (code != 30 || size != 4)) return BAD_PARAMETER;
  return 0;
}

int canBusOn(int handle) { USE(handle); return bus_activate(h->client, 1), 0; }
int canBusOff(int handle) { USE(handle); return bus_activate(h->client, 0), 0; }
int canRequestChipStatus(int handle) { USE(handle); return 0; }
int kvReadTimer(int handle, unsigned *ticks) { USE(handle); return *ticks = bus_micros() / h->micros_per_tick, 0; }
int canSetAcceptanceFilter(int handle, unsigned code, unsigned mask, int extended) { USE(handle); return (void)extended, code || mask ? BAD_PARAMETER : 0; }
int canWriteSync(int handle, unsigned long millis) { USE(handle); return (void)millis, 0; }

int canClose(int handle) {
  LOCKED;
  if (check(handle) == BAD_HANDLE) return BAD_HANDLE;
  bus_close(handles[handle].client);
  handles[handle].client = NULL;
  return 0;
}

int canWrite(int handle, long id, void *data, unsigned length, unsigned flags) {
  USE(handle);
  if (length > (flags & FD ? 64u : 8u) || (int)length != length_of(code_of(length), 1) || (flags & FD && !h->fd)) return BAD_PARAMETER;
  if (!(flags & STANDARD) == !(flags & EXTENDED)) return BAD_PARAMETER;
  Frame frame = {id, !!(flags & EXTENDED), !!(flags & REMOTE), !!(flags & FD), !!(flags & BRS), !!(flags & ESI), length, {0}};
  if (!frame.remote) memcpy(frame.data, data, length);
  return bus_send(h->client, frame, 0) ? 0 : QUEUE_FULL;
}

int canReadWait(int handle, long *id, void *data, unsigned *length, unsigned *flags, unsigned long *ticks, unsigned long millis) {
  USE(handle);
  if (bus_quirk_once("interrupted")) return INTERRUPTED;
  Event e;
  int found;
  h->in_call = 1;
  while ((found = bus_take(h->client, &e, millis))) {
    if (e.kind == SENT ? (e.sender == h->client ? h->own_frames : h->local_echo) : e.kind != NEW_STATE) break;
  }
  h->in_call = 0;
  if (!found) return NO_MESSAGE;
  Frame f = e.frame;
  *id = f.id, *length = f.length, *ticks = e.micros / h->micros_per_tick;
  *flags = e.kind == BUS_ERROR ? ERROR_FRAME | (int[]){0x800, 0x1000, 0x2000, 0x4000, 0}[e.code]
         : (f.extended ? EXTENDED : STANDARD) | f.remote * REMOTE | f.fd * FD | f.brs * BRS | f.esi * ESI | (e.sender == h->client) * OWN;
  *flags |= e.after_loss * SOFTWARE_OVERRUN;
  if (!f.remote) memcpy(data, f.data, f.length);
  return 0;
}

int canReadStatus(int handle, unsigned long *state) {
  USE(handle);
  *state = (int[]){0x08, 0x04, 0x01, 0x02}[port->state] | h->client->lost * SOFTWARE_OVERRUN;
  return 0;
}

int canGetErrorText(int status, char *text, unsigned size) { return snprintf(text, size, "error %d", status), 0; }
