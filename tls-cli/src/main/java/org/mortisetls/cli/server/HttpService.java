package org.mortisetls.cli.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.mortisetls.cli.io.Summary;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.core.TlsStream;

/** Answers one HTTP/1 request with a page that says what the handshake agreed on. */
final class HttpService implements Service {
  private static final int LARGEST_HEAD = 16 * 1024;

  @Override
  public void serve(Client client, InputStream input, TlsStream stream) throws IOException {
    List<String> head = readHead(input);
    if (head.isEmpty()) {
      return;
    }
    String request = head.get(0);
    String status = "200 OK";
    if (!head.get(head.size() - 1).isEmpty() || !request.matches("[A-Z]+ \\S+ HTTP/1\\.[01]")) {
      status = "400 Bad Request";
    } else if (!request.matches("(GET|HEAD) .*")) {
      status = "405 Method Not Allowed";
    }
    List<String> page =
        new ArrayList<>(List.of(status.startsWith("200") ? "Hello from Mortise." : status, ""));
    page.addAll(Summary.of(stream.connection()));
    String body = Terminal.escape(page);
    String response =
        String.join(
            "\r\n",
            "HTTP/1.1 " + status,
            "Allow: GET, HEAD",
            "Content-Type: text/plain; charset=utf-8",
            "Content-Length: " + body.getBytes(UTF_8).length,
            "Connection: close",
            "",
            request.startsWith("HEAD ") ? "" : body);
    stream.output().write(response.getBytes(UTF_8));
  }

  /**
   * Returns the request's lines. The last is empty only if the head was complete and not too long.
   */
  private static List<String> readHead(InputStream input) throws IOException {
    StringBuilder head = new StringBuilder();
    int lineLength = 0;
    while (head.length() < LARGEST_HEAD) {
      int next = input.read();
      if (next < 0) {
        break;
      }
      head.append((char) next);
      if (next == '\n' && lineLength == 0) {
        break;
      }
      if (next != '\r') {
        lineLength = next == '\n' ? 0 : lineLength + 1;
      }
    }
    return head.toString().lines().toList();
  }
}
