// The npm canopen stack on a socketcand bus: node canopen.js slave|master PORT
const net = require('net');
const { Device, DataType } = require('canopen');

const [role, port] = process.argv.slice(2);
const device = new Device({ id: role === 'slave' ? 5 : 9, enableLss: role === 'slave' });
const { eds } = device;
const number = eds.addEntry(0x2001, { parameterName: 'Number', dataType: DataType.INTEGER16 });

function connect() {
  const socket = net.connect({ host: '127.0.0.1', port, noDelay: true });
  socket.on('close', () => process.exit(1));
  device.on('message', ({ id, data }) => {
    const bytes = [...data].map((byte) => byte.toString(16));
    socket.write(`< send ${id.toString(16)} ${bytes.length} ${bytes.join(' ')} >`);
  });
  return new Promise((ready) => {
    const handshake = [() => socket.write('< open can0 >'), () => socket.write('< rawmode >'), ready];
    let rest = '';
    socket.on('data', (chunk) => {
      const messages = (rest + chunk).split('>');
      rest = messages.pop();
      for (const [, kind, id, , data] of messages.map((message) => message.split(' '))) {
        if (kind === 'frame') device.receive({ id: parseInt(id, 16), data: Buffer.from(data, 'hex') });
        else handshake.shift()();
      }
    });
  });
}

// Node 5. What it gets in its RPDO it sends in its TPDO.
function slave() {
  eds.addEntry(0x2000, { parameterName: 'Bytes', dataType: DataType.OCTET_STRING });
  eds.setIdentity({ vendorId: 0x1c6, productCode: 0x80000002, revisionNumber: 3, serialNumber: 0xcafe });
  eds.addSdoServerParameter(1, 0x585, 0x605);
  eds.setHeartbeatProducerTime(20);
  eds.addReceivePdo({ cobId: 0x205, dataObjects: [number] });
  eds.addTransmitPdo({ cobId: 0x185, transmissionType: 0xfe, eventTime: 20, dataObjects: [number] });
  device.start();
  console.log('ready');
}

const event = (emitter, name, wanted) =>
  new Promise((resolve) => emitter.on(name, (what) => wanted(what) && resolve(what)));

// Numbers the one unconfigured node 3, uses it, and prints what it finds.
async function master() {
  const timeout = 5000;
  eds.addSdoClientParameter(3, 0x603, 0x583);
  eds.addHeartbeatConsumer(3, timeout);
  const echo = eds.addEntry(0x2002, { parameterName: 'Echo', dataType: DataType.INTEGER16 });
  eds.addTransmitPdo({ cobId: 0x203, transmissionType: 0xfe, dataObjects: [number] });
  eds.addReceivePdo({ cobId: 0x183, dataObjects: [echo] });
  device.start();

  console.log('found', Object.values(await device.lss.fastscan({ timeout: 250 })).map((part) => part.toString(16)).join(':'));
  await device.lss.configureNodeId(3, timeout);
  await device.lss.storeConfiguration(timeout);
  const bootUp = event(device.nmt, 'heartbeat', ({ state }) => state === 0);
  device.lss.switchModeGlobal(0);
  await bootUp;

  const sdo = (index, more) => ({ deviceId: 3, index, timeout, ...more });
  console.log('name', await device.sdo.upload(sdo(0x1008, { dataType: DataType.VISIBLE_STRING })));
  for (const [size, blockTransfer] of [[3, false], [100, false], [20, true], [2000, true]]) {
    const data = Buffer.from(Array.from({ length: size }, (_, i) => i * 7 + size));
    await device.sdo.download(sdo(0x2000, { data, blockTransfer, blockInterval: 0 }));
    const back = await device.sdo.upload(sdo(0x2000, { blockTransfer }));
    console.log(blockTransfer ? 'block' : 'normal', size, data.equals(back) ? 'equal' : back.toString('hex'));
  }
  await device.sdo.upload(sdo(0x3000)).catch((error) => console.log('abort', error.code.toString(16)));

  await device.sdo.download(sdo(0x1017, { data: 20, dataType: DataType.UNSIGNED16 }));
  device.nmt.startNode(3);
  device.nmt.setState(5);
  await event(device.nmt, 'heartbeat', ({ state }) => state === 5);
  console.log('operational');
  number.value = -1234;
  await event(device.pdo, 'pdo', () => echo.value === -1234);
  console.log('pdo', echo.value);
  process.exit(0);
}

connect().then(role === 'slave' ? slave : master);
