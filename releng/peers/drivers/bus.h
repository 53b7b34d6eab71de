/* The hardware behind every double of a vendor's library: four ports and a device on one wire.
 *
 *   port 0, 1  serial number 1001, channels 0 and 1; they can do CAN FD and listen only
 *   port 2     serial number 1002, which can do neither
 *   port 3     a virtual channel, for the drivers that have such
 *
 * Tests steer it with bus_say. A process can be given commands in CAN_BUS, with semicolons between them. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PORTS = 4, VIRTUAL_PORT = 3, TRANSMIT_ROOM = 16 };

typedef struct { uint32_t id; uint8_t extended, remote, fd, brs, esi, length, data[64]; } Frame;
typedef struct { int rate, permille; } Timing;
typedef enum { ACTIVE, WARNING, PASSIVE, BUS_OFF } State;
typedef enum { STUFF, FORM, CRC, BIT, NO_ACK } Error;
typedef enum { RECEIVED, SENT, BUS_ERROR, NEW_STATE, RAW } Kind;

typedef struct Client Client;

/* `code` is an Error, a State, or what the command "raw" gave. A frame that was SENT names its sender and its tag. */
typedef struct { Kind kind; Frame frame; uint64_t micros; uint32_t code, tag; int after_loss; Client *sender; } Event;

/* One handle of a driver. */
struct Client {
  int port, plugging, active, room, count, head, losing, lost, early_echo;
  Event *queue;
  intptr_t signal;
  void (*on_event)(Client *);
};

typedef struct {
  int serial, channel, can_fd, can_listen;
  int plugged, plugging, silent, other_program, waiting;
  Timing nominal, data;
  State state;
  Client *owner;
  Event outgoing[TRANSMIT_ROOM];
} Port;

/* Holds the lock until the function returns. All else here needs it. */
#define LOCKED int locked __attribute__((cleanup(bus_unlock), unused)) = bus_lock()
int bus_lock(void);
void bus_unlock(int *);

Port *bus_port(int number);
int bus_is_running(int port);
Client *bus_open(int port, int room);
void bus_resize(Client *, int room);
void bus_activate(Client *, int active);
void bus_close(Client *);
int bus_is_gone(const Client *);

/* Returns whether there was room. */
int bus_send(Client *, Frame, uint32_t tag);
void bus_flush(int port);
void bus_add(Client *, Event);

/* Returns whether there was an event within that time. */
int bus_take(Client *, Event *, long millis);
void bus_wait(long millis);
void bus_wake(void);

/* Makes a descriptor, or an event on Windows, that is signalled when the client has something to read. */
intptr_t bus_signal(Client *);

/* Whether the command "quirk NAME" was given. The second form uses it up. */
int bus_quirk(const char *name);
int bus_quirk_once(const char *name);

/* Notes a call that a real driver would not survive, or would misunderstand. */
void bus_misuse(const char *what);
void bus_count_handles(int change);
uint64_t bus_micros(void);

static inline int length_of(int code, int fd) {
  static const int lengths[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64};
  return fd || code <= 8 ? lengths[code & 15] : 8;
}

static inline int code_of(int length) {
  int code = 0;
  while (length_of(code, 1) < length) code++;
  return code;
}

static inline Timing timing_of(long clock, int prescaler, int tseg1, int tseg2) {
  int quanta = 1 + tseg1 + tseg2;
  return (Timing){clock / prescaler / quanta, 1000 * (1 + tseg1) / quanta};
}

static inline Timing timing_of_registers(int btr0, int btr1) {
  return timing_of(8000000, (btr0 & 63) + 1, (btr1 & 15) + 1, (btr1 >> 4 & 7) + 1);
}

/* With 16 quanta, or 8 at 1 Mbit/s. */
static inline int registers_of(int rate) { return rate == 1000000 ? 0x0014 : (500000 / rate - 1) << 8 | 0x1C; }
