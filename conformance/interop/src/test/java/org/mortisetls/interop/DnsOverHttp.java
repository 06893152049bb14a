package org.mortisetls.interop;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.mortisetls.interop.harness.Loopback;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/**
 * RFC 8484 on loopback, without its TLS. It knows one host, which is at 127.0.0.1 and publishes an
 * ECH config. No other name exists.
 */
final class DnsOverHttp implements AutoCloseable {
  private final HttpServer server;
  private final List<Record> zone;

  DnsOverHttp(String host, int port, String echConfigs) throws IOException {
    zone =
        List.of(
            record(host, Type.A, Loopback.HOST),
            record(
                "_" + port + "._https." + host,
                Type.HTTPS,
                "1 " + host + ". alpn=http/1.1 ech=" + echConfigs));
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/dns-query", this::answer);
    server.start();
  }

  private static Record record(String name, int type, String data) throws IOException {
    return Record.fromString(
        Name.fromString(name, Name.root), type, DClass.IN, 60, data, Name.root);
  }

  int port() {
    return server.getAddress().getPort();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      var query = new Message(exchange.getRequestBody().readAllBytes());
      Record question = query.getQuestion();
      var response = new Message(query.getHeader().getID());
      response.getHeader().setFlag(Flags.QR);
      response.getHeader().setFlag(Flags.RA);
      response.addRecord(question, Section.QUESTION);
      List<Record> named =
          zone.stream().filter(record -> record.getName().equals(question.getName())).toList();
      response.getHeader().setRcode(named.isEmpty() ? Rcode.NXDOMAIN : Rcode.NOERROR);
      named.stream()
          .filter(record -> record.getType() == question.getType())
          .forEach(record -> response.addRecord(record, Section.ANSWER));
      byte[] wire = response.toWire();
      exchange.getResponseHeaders().set("Content-Type", "application/dns-message");
      exchange.sendResponseHeaders(200, wire.length);
      exchange.getResponseBody().write(wire);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
