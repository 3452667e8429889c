// A command line for @bacnet-js/client that stays on loopback.
//
//   node bacnet-client.cjs SERVER_PORT OWN_PORT CAPTURE_FILE COMMAND [ARGUMENT...]
//
// Each datagram that it receives is added to the capture file, as a line of hex.
'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const bacnet = require('@bacnet-js/client');

const { ApplicationTag: Tag, ObjectType: Type, PropertyIdentifier: Property } = bacnet;
const [serverPort, ownPort, capture, command, ...args] = process.argv.slice(2);
const client = new bacnet.default({
  interface: '127.0.0.2',
  port: Number(ownPort),
  broadcastAddress: `127.255.255.255:${serverPort}`,
  apduTimeout: 60000,
});
const UNLISTED = [Property.OBJECT_IDENTIFIER, Property.OBJECT_NAME, Property.OBJECT_TYPE];

const pause = (millis) => new Promise((resolve) => setTimeout(resolve, millis));
const show = (id) => `${id.type}:${id.instance}`;
const parse = (text) => ({ type: Number(text.split(':')[0]), instance: Number(text.split(':')[1]) });
const words = (each) => (each.type === Tag.BIT_STRING ? each.value.value[0] : each.value);

/** Broadcasts Who-Is until that many devices have answered. */
async function discover(count, range) {
  const devices = new Map();
  client.on('iAm', ({ header, payload }) => devices.set(payload.deviceId, header.sender));
  for (let round = 0; devices.size < count; round++) {
    if (round % 50 === 0) client.whoIs({ net: 0xffff }, range);
    await pause(10);
  }
  return new Map([...devices].sort(([a], [b]) => a - b));
}

async function find(instance) {
  const wanted = Number(instance);
  return (await discover(1, { lowLimit: wanted, highLimit: wanted })).get(wanted);
}

async function read(address, id, property, arrayIndex) {
  return (await client.readProperty(address, id, property, { arrayIndex })).values;
}

/** Every property of these objects at once; none may be an error. */
async function readAll(address, ids) {
  const asked = ids.map((objectId) => ({ objectId, properties: [{ id: Property.ALL }] }));
  const { values } = await client.readPropertyMultiple(address, asked);
  assert.deepEqual(values.map((each) => show(each.objectId)), ids.map(show));
  for (const object of values) {
    const errors = object.values.filter((each) => each.value[0]?.type === Tag.ERROR);
    assert.deepEqual(errors, [], show(object.objectId));
  }
  return values;
}

/** Each property by itself; ALL has to be what Property_List names. */
async function readEach(address, object) {
  const listed = await read(address, object.objectId, Property.PROPERTY_LIST);
  const properties = [...UNLISTED, ...listed.map((each) => each.value)];
  assert.deepEqual(object.values.map((each) => each.id), properties);
  for (const property of properties) await read(address, object.objectId, property);
}

const commands = {
  /** Prints every object of every device. The first 40 of a device are also read bit by bit. */
  async survey(count) {
    for (const [instance, address] of await discover(Number(count), {})) {
      const device = { type: Type.DEVICE, instance };
      const ids = (await read(address, device, Property.OBJECT_LIST)).map((each) => each.value);
      assert.equal((await read(address, device, Property.OBJECT_LIST, 0))[0].value, ids.length);
      const last = await read(address, device, Property.OBJECT_LIST, ids.length);
      assert.deepEqual(last[0].value, ids.at(-1));
      for (let from = 0; from < ids.length; from += 40) {
        const lines = [];
        for (const object of await readAll(address, ids.slice(from, from + 40))) {
          if (from === 0) await readEach(address, object);
          const shown = [Property.OBJECT_NAME, Property.PRESENT_VALUE, Property.RELIABILITY]
            .flatMap((id) => object.values.filter((each) => each.id === id))
            .map((each) => words(each.value[0]));
          lines.push([instance, show(object.objectId), ...shown].join(' '));
        }
        console.log(lines.join('\n'));
      }
    }
  },

  /** Prints who answers Who-Is. A round trip to the first shows that no more answers are coming. */
  async present(instance) {
    const address = await find(instance);
    const found = new Set();
    client.on('iAm', ({ payload }) => found.add(payload.deviceId));
    client.whoIs();
    while (found.size === 0) await pause(10);
    await read(address, { type: Type.DEVICE, instance: Number(instance) }, Property.OBJECT_NAME);
    console.log([...found].join(' '));
  },

  async read(instance, object, ...properties) {
    const address = await find(instance);
    const values = [];
    for (const property of properties) {
      values.push((await read(address, parse(object), Property[property])).map(words).join(','));
    }
    console.log(values.join(' '));
  },

  /** Takes commands such as 22.5@8 and null@8, and prints what came of each. */
  async command(instance, object, ...commands) {
    const address = await find(instance);
    for (const [text, priority] of commands.map((each) => each.split('@'))) {
      const value = text === 'null' ? { type: Tag.NULL, value: null } : { type: Tag.REAL, value: Number(text) };
      await client
        .writeProperty(address, parse(object), Property.PRESENT_VALUE, [value], { priority: Number(priority) })
        .then(() => console.log('done'), (error) => console.log(error.message));
    }
  },

  /** Reads without pause until it is ended. The client never repeats, so a lost request stalls it. */
  async poll(instance, object) {
    const address = await find(instance);
    for (let count = 1; ; count++) {
      await read(address, parse(object), Property.PRESENT_VALUE);
      if (count % 20 === 0) console.log('polled');
      await pause(2);
    }
  },

  /** Switches a binary object on with WritePropertyMultiple. */
  async switchOn(instance, object) {
    const property = { id: Property.PRESENT_VALUE, index: bacnet.ASN1_ARRAY_ALL };
    const values = [{ property, value: [{ type: Tag.ENUMERATED, value: 1 }], priority: 9 }];
    await client.writePropertyMultiple(await find(instance), [{ objectId: parse(object), values }]);
  },

  /** Subscribes twice, as process 1 unconfirmed and as 2 confirmed, and prints until it is ended. */
  async watch(instance, object) {
    const print = ({ payload }) => {
      const values = payload.values.map((each) => words(each.value[0]));
      console.log(`process ${payload.subscriberProcessId}: ${values.join(' ')}.`);
    };
    client.on('covNotifyUnconfirmed', print);
    // As the server's BBMD it also hears the broadcasts, such as a restart notification.
    client.on('registerForeignDevice', ({ header }) => client.resultResponse(header.sender, 0));
    client.on('covNotify', (message) => {
      client.simpleAckResponse(message.header.sender, message.service, message.invokeId);
      print(message);
    });
    const address = await find(instance);
    await client.subscribeCov(address, parse(object), 1, false, false, 600);
    await client.subscribeCov(address, parse(object), 2, false, true, 600);
    const device = { type: Type.DEVICE, instance: Number(instance) };
    const listed = await read(address, device, Property.ACTIVE_COV_SUBSCRIPTIONS);
    console.log(`${listed.length} subscriptions`);
    await new Promise(() => {});
  },

  /** Plays a BBMD, until a foreign device has registered and announced itself. */
  async bbmd() {
    client.on('registerForeignDevice', ({ header, payload }) => {
      console.log(`registration for ${payload.ttl} s`);
      client.resultResponse(header.sender, 0);
    });
    const [{ header, payload }] = await once(client, 'iAm');
    console.log(`device ${payload.deviceId} by function ${header.func}`);
  },
};

client._transport.prependListener('message', (datagram) => {
  fs.appendFileSync(capture, datagram.toString('hex') + '\n');
});
once(client, 'listening')
  .then(() => commands[command](...args))
  .then(
    () => process.stdout.write('', () => process.exit(0)),
    (error) => {
      console.error(error);
      process.exit(1);
    },
  );
