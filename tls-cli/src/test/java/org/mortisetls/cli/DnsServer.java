package org.mortisetls.cli;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** A resolver on loopback that knows the given records, and fails for names under "broken". */
final class DnsServer implements AutoCloseable {
  private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
  private final List<Record> zone = new ArrayList<>();

  /** Each record is a name, a type and its data, as in a zone file. */
  DnsServer(String... records) throws IOException {
    for (String record : records) {
      String[] fields = record.split(" ", 3);
      zone.add(
          Record.fromString(
              Name.fromString(fields[0], Name.root),
              Type.value(fields[1]),
              DClass.IN,
              60,
              fields[2],
              Name.root));
    }
    new Thread(this::serve).start();
  }

  String address() {
    return "127.0.0.1:" + socket.getLocalPort();
  }

  private void serve() {
    try {
      while (true) {
        var packet = new DatagramPacket(new byte[1500], 1500);
        socket.receive(packet);
        packet.setData(answer(new Message(packet.getData())).toWire());
        socket.send(packet);
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private Message answer(Message query) {
    Record question = query.getQuestion();
    var response = new Message(query.getHeader().getID());
    response.getHeader().setFlag(Flags.QR);
    response.addRecord(question, Section.QUESTION);
    if (question.getName().toString().contains("broken")) {
      response.getHeader().setRcode(Rcode.SERVFAIL);
    } else if (zone.stream().noneMatch(record -> record.getName().equals(question.getName()))) {
      response.getHeader().setRcode(Rcode.NXDOMAIN);
    } else {
      // The records of other names come along, for the client to follow or to ignore.
      zone.stream()
          .filter(
              record -> record.getType() == question.getType() || record.getType() == Type.CNAME)
          .forEach(record -> response.addRecord(record, Section.ANSWER));
    }
    return response;
  }

  @Override
  public void close() {
    socket.close();
  }
}
