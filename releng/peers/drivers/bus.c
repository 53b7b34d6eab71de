/* See bus.h. The commands are listed at bus_say. */
#include "bus.h"

#include <pthread.h>
#include <time.h>
#include <unistd.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <sys/eventfd.h>
#endif

enum { CLIENTS = 32, MAILBOXES = 3, FRAME_MICROS = 250 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static Port ports[PORTS];
static Client *clients[CLIENTS];
static int handles, pluggings;

static struct {
  int rate, data_rate, repeats, held, held_until_read, room, ready;
  long reads, flood, flood_rate;
  uint64_t clock, start;
  char quirks[256], misuse[256], log[1 << 16];
} wire;

static void obey(char *command, char *answer);

static uint64_t host_micros(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000ull + now.tv_nsec / 1000;
}

uint64_t bus_micros(void) { return wire.clock ? wire.clock : host_micros() - wire.start; }

static void reset(void) {
  memset(&wire, 0, sizeof wire);
  wire.ready = 1, wire.rate = 500000, wire.data_rate = 2000000, wire.start = host_micros();
  for (int n = 0; n < PORTS; n++) {
    ports[n] = (Port){.serial = n < 2 ? 1001 : n == 2 ? 1002 : 0, .channel = n == 1, .can_fd = n != 2, .can_listen = n != 2,
                      .plugged = 1, .plugging = ++pluggings, .nominal = {125000, 875}};
  }
}

int bus_lock(void) {
  pthread_mutex_lock(&lock);
  if (!wire.ready) {
    static char commands[1024], answer[sizeof wire.log];
    reset();
    snprintf(commands, sizeof commands, "%s", getenv("CAN_BUS") ? getenv("CAN_BUS") : "");
    for (char *command = strtok(commands, ";"); command; command = strtok(NULL, ";")) obey(command, answer);
  }
  return 1;
}

void bus_unlock(int *unused) { (void)unused, pthread_mutex_unlock(&lock); }
Port *bus_port(int number) { return &ports[number]; }
void bus_count_handles(int change) { handles += change; }
int bus_quirk(const char *name) { return strstr(wire.quirks, name) != NULL; }
int bus_is_gone(const Client *c) { return !ports[c->port].plugged || ports[c->port].plugging != c->plugging; }
void bus_wake(void) { pthread_cond_broadcast(&changed); }

int bus_quirk_once(const char *name) {
  char *found = strstr(wire.quirks, name);
  if (found) *found = ' ';
  return found != NULL;
}

void bus_misuse(const char *what) {
  if (!*wire.misuse) snprintf(wire.misuse, sizeof wire.misuse, "%s", what), fprintf(stderr, "misuse: %s\n", what);
}

static int is_on(const Client *c, int port) { return c && c->port == port && c->active && !bus_is_gone(c); }

int bus_is_running(int port) {
  for (int n = 0; n < CLIENTS; n++) if (is_on(clients[n], port)) return 1;
  return ports[port].other_program;
}

void bus_resize(Client *c, int room) {
  c->room = wire.room && wire.room < room ? wire.room : room;
  c->queue = realloc(c->queue, c->room * sizeof(Event));
  c->count = c->head = 0;
}

Client *bus_open(int port, int room) {
  int n = 0;
  while (clients[n]) if (++n == CLIENTS) abort();
  Client *c = clients[n] = calloc(1, sizeof *c);
  c->port = port, c->plugging = ports[port].plugging;
  bus_resize(c, room);
  handles++;
  return c;
}

static void *flood(void *);

void bus_activate(Client *c, int active) {
  c->active = active;
  if (!bus_is_running(c->port)) ports[c->port].waiting = 0, ports[c->port].state = ACTIVE;
  if (active && wire.flood) {
    pthread_t thread;
    pthread_create(&thread, NULL, flood, (void *)(intptr_t)wire.flood);
    pthread_detach(thread);
    wire.flood = 0;
  }
}

void bus_close(Client *c) {
  bus_activate(c, 0);
  for (int n = 0; n < CLIENTS; n++) if (clients[n] == c) clients[n] = NULL;
  for (Event *e = ports[c->port].outgoing; e < ports[c->port].outgoing + TRANSMIT_ROOM; e++) if (e->sender == c) e->sender = NULL;
  if (ports[c->port].owner == c) ports[c->port].owner = NULL;
#ifndef _WIN32
  if (c->signal) close(c->signal);
#endif
  free(c->queue), free(c);
  handles--;
}

intptr_t bus_signal(Client *c) {
#ifdef _WIN32
  return c->signal = c->signal ? c->signal : (intptr_t)CreateEventW(NULL, 0, 0, NULL);
#else
  return c->signal = c->signal ? c->signal : eventfd(0, EFD_NONBLOCK);
#endif
}

void bus_add(Client *c, Event event) {
  if (c->count == c->room) {
    c->losing = c->lost = 1;
    return;
  }
  event.after_loss = c->losing, c->losing = 0;
  c->queue[(c->head + c->count++) % c->room] = event;
#ifdef _WIN32
  if (c->signal && c->count == 1) SetEvent((HANDLE)c->signal);
#else
  if (c->signal && c->count == 1) eventfd_write(c->signal, 1);
#endif
  if (c->on_event) c->on_event(c);
  else if (c->count == 1) bus_wake();
}

static void announce(int port, Event event) {
  event.micros = bus_micros();
  for (int n = 0; n < CLIENTS; n++) if (is_on(clients[n], port)) bus_add(clients[n], event);
}

static void enter(int port, State state) {
  if (ports[port].state != state) ports[port].state = state, announce(port, (Event){.kind = NEW_STATE, .code = state});
}

static int understands(int rate, int data_rate, Frame frame, int sent_rate, int sent_data_rate) {
  return rate == sent_rate && (!frame.fd || (data_rate && (!frame.brs || data_rate == sent_data_rate)));
}

/* Passes a frame to every port but its sender's, or else counts those that would acknowledge it. */
static int spread(int from, Frame frame, int rate, int data_rate, int only_count) {
  int acknowledgements = 0;
  for (int n = 0; n < VIRTUAL_PORT; n++) {
    if (n == from || !bus_is_running(n) || ports[n].state == BUS_OFF) continue;
    int good = understands(ports[n].nominal.rate, ports[n].data.rate, frame, rate, data_rate);
    acknowledgements += good && !ports[n].silent;
    if (!only_count) announce(n, good ? (Event){.kind = RECEIVED, .frame = frame} : (Event){.kind = BUS_ERROR, .code = STUFF});
  }
  if (!only_count && wire.clock) wire.clock += FRAME_MICROS;
  return acknowledgements;
}

static void device_sends(Frame frame) { spread(-1, frame, wire.rate, wire.data_rate, 0); }

static void note(Frame frame) {
  size_t used = strlen(wire.log);
  if (used > sizeof wire.log - 200) return;
  char *at = wire.log + used;
  at += sprintf(at, frame.extended ? "%s%08X#" : "%s%03X#", used ? " " : "", frame.id);
  if (frame.fd) at += sprintf(at, "#%d", frame.brs | frame.esi << 1);
  if (frame.remote) sprintf(at, frame.length ? "R%d" : "R", frame.length);
  for (int n = 0; !frame.remote && n < frame.length; n++) at += sprintf(at, "%02X", frame.data[n]);
}

static Frame parse(const char *text) {
  char *at;
  Frame frame = {.id = strtoul(text, &at, 16)};
  frame.extended = at++ - text > 3;
  if (*at == '#') frame.fd = 1, frame.brs = at[1] & 1, frame.esi = at[1] >> 1 & 1, at += 2;
  if (*at == 'R') frame.remote = 1, frame.length = atoi(at + 1);
  for (unsigned byte; !frame.remote && sscanf(at, "%2x", &byte) == 1; at += 2) frame.data[frame.length++] = byte;
  return frame;
}

/* Sends what waits in a port, as far as the wire allows. An Event there has `code` set once it has been echoed. */
static void transmit(int n) {
  for (Port *port = &ports[n];; memmove(port->outgoing, port->outgoing + 1, --port->waiting * sizeof(Event))) {
    for (Event *e = port->outgoing; e < port->outgoing + port->waiting && e < port->outgoing + MAILBOXES; e++) {
      if (e->sender && e->sender->early_echo && !e->code++) announce(n, *e);
    }
    if (!port->waiting || wire.held || port->state == BUS_OFF) return;
    Event event = port->outgoing[0];
    int rate = port->nominal.rate, data_rate = port->data.rate;
    if (n != VIRTUAL_PORT) {
      if (!understands(wire.rate, wire.data_rate, event.frame, rate, data_rate) && !spread(n, event.frame, rate, data_rate, 1)) {
        announce(n, (Event){.kind = BUS_ERROR, .code = NO_ACK});
        enter(n, PASSIVE);
        return;
      }
      note(event.frame);
      spread(n, event.frame, rate, data_rate, 0);
      if (wire.repeats) device_sends(event.frame);
    }
    event.frame.esi = event.frame.fd && port->state == PASSIVE;
    if (!event.code) announce(n, event);
  }
}

int bus_send(Client *c, Frame frame, uint32_t tag) {
  Port *port = &ports[c->port];
  if (!c->active || port->silent) bus_misuse("a write while off the bus or silent");
  if (frame.fd && (!port->data.rate || frame.remote)) bus_misuse("an FD frame that cannot be sent");
  if (frame.id >> (frame.extended ? 29 : 11) || frame.esi || (frame.brs && !frame.fd)) bus_misuse("a frame with stray bits");
  if (port->waiting == TRANSMIT_ROOM) return 0;
  port->outgoing[port->waiting++] = (Event){.kind = SENT, .frame = frame, .tag = tag, .sender = c};
  transmit(c->port);
  return 1;
}

void bus_flush(int port) { ports[port].waiting = 0; }

static void release(void) {
  wire.held = wire.held_until_read = 0;
  for (int n = 0; n < PORTS; n++) transmit(n);
}

void bus_wait(long millis) {
  struct timespec end;
  clock_gettime(CLOCK_REALTIME, &end);
  end.tv_nsec += millis % 1000 * 1000000, end.tv_sec += millis / 1000 + end.tv_nsec / 1000000000, end.tv_nsec %= 1000000000;
  pthread_cond_timedwait(&changed, &lock, &end);
}

int bus_take(Client *c, Event *event, long millis) {
  wire.reads++;
  if (wire.held_until_read) release();
  uint64_t end = host_micros() + millis * 1000ull;
  for (uint64_t now; !c->count && !bus_is_gone(c) && (now = host_micros()) < end;) bus_wait((end - now) / 1000 + 1);
  if (!c->count) {
#ifndef _WIN32
    eventfd_t count;
    if (c->signal) eventfd_read(c->signal, &count);
#endif
    return 0;
  }
  *event = c->queue[c->head];
  c->head = (c->head + 1) % c->room, c->count--;
  return 1;
}

static Frame numbered(uint64_t number) {
  Frame frame = {.id = 0x182, .length = 8};
  if (bus_quirk("long-frames")) frame.fd = frame.brs = 1, frame.length = 64;
  memcpy(frame.data, &number, 8);
  return frame;
}

/* A wire cannot bunch frames up without limit, so after a delay of this thread it catches up at twice the rate. */
static void *flood(void *count) {
  usleep(500000);
  uint64_t start = host_micros(), before = start;
  for (intptr_t sent = 0; sent < (intptr_t)count; usleep(500)) {
    LOCKED;
    uint64_t now = host_micros();
    intptr_t due = (now - start) * wire.flood_rate / 1000000;
    intptr_t most = sent + 1 + (now - before < 4000 ? now - before : 4000) * wire.flood_rate / 500000;
    for (before = now; sent < due && sent < most && sent < (intptr_t)count; sent++) device_sends(numbered(sent));
  }
  return NULL;
}

static void describe(int n, char *answer) {
  Port *port = &ports[n];
  if (!bus_is_running(n)) {
    strcpy(answer, "off");
    return;
  }
  answer += sprintf(answer, "%d@%d", port->nominal.rate, port->nominal.permille);
  if (port->data.rate) answer += sprintf(answer, " %d@%d", port->data.rate, port->data.permille);
  if (port->silent) strcpy(answer, " silent");
}

static void plug(int serial, int plugged) {
  for (Port *port = ports; port < ports + PORTS; port++) {
    if (port->serial != serial) continue;
    port->plugged = plugged, port->plugging = ++pluggings, port->waiting = 0, port->owner = NULL, port->state = ACTIVE;
  }
  bus_wake();
}

static void obey(char *command, char *answer) {
  char word[32] = "", text[160] = "";
  long long a = 0, b = 0, c = 0;
  sscanf(command, "%31s %159s", word, text);
  sscanf(command, "%*s %lli %lli %lli", &a, &b, &c);
  *answer = 0;
#define IS(name) (!strcmp(word, name))
  if IS("reset") reset();
  else if IS("device") wire.rate = a, wire.data_rate = b;
  else if IS("repeat") wire.repeats = 1;
  else if IS("receive") device_sends(parse(text));
  else if IS("burst") for (long n = 0; n < a; n++) device_sends(numbered(n));
  else if IS("flood") wire.flood = a, wire.flood_rate = b;
  else if IS("clock") wire.clock = a;
  else if IS("room") wire.room = a;
  else if IS("hold") wire.held = 1, wire.held_until_read = !strcmp(text, "until-read");
  else if IS("release") release();
  else if IS("error") announce(a, (Event){.kind = BUS_ERROR, .code = b});
  else if IS("state") enter(a, b);
  else if IS("raw") announce(a, (Event){.kind = RAW, .code = b, .tag = c});
  else if IS("unplug") plug(a, 0);
  else if IS("plug") plug(a, 1);
  else if IS("other") ports[a].other_program = 1, ports[a].nominal = (Timing){b, 875}, ports[a].data = (Timing){c, 800};
  else if IS("other-sends") announce(a, (Event){.kind = SENT, .frame = numbered(b)});
  else if IS("quirk") strcat(strcat(wire.quirks, " "), text);
  else if IS("settings") describe(a, answer);
  else if IS("wire") strcpy(answer, wire.log);
  else if IS("reads") sprintf(answer, "%ld", wire.reads);
  else if IS("handles") sprintf(answer, "%d", handles);
  else if IS("misuse") strcpy(answer, wire.misuse);
  else bus_misuse(command);
}

/* reset                    back to the start; no handle may be open
 * device RATE [DATA]       the rates of the device, which acknowledges; 0 takes it away. At first 500000 and 2000000
 * repeat                   the device repeats each frame, and the repetition overtakes the echo
 * receive FRAME            the device sends a frame, written as for cansend
 * burst COUNT              it sends so many numbered frames at once
 * flood COUNT RATE         it sends them at so many a second, from half a second after a port starts
 * clock MICROS             sets the adapters' clock, which then advances only by 250 for each frame
 * room COUNT               limits the receive queues that are opened afterwards
 * hold [until-read]        the wire is busy, until "release" or the next read of a driver
 * error PORT ERROR         an error frame; state PORT STATE: a change of state. Both by their numbers in bus.h
 * raw PORT CODE TAG        an event whose meaning is the double's own
 * unplug SERIAL            and "plug SERIAL"
 * other PORT RATE [DATA]   another program has set the port up; "other-sends PORT NUMBER" is a frame of that program
 * quirk NAME               a habit that a double knows by that name
 * settings PORT            answers such as "500000@800 2000000@750 silent", with sample points in thousandths, or "off"
 * wire                     answers the frames that the ports have sent
 * reads, handles, misuse   answer how often a driver was read, how many handles are open, and the first wrong call */
const char *bus_say(char *command) {
  static char answer[sizeof wire.log];
  LOCKED;
  obey(command, answer);
  return answer;
}
