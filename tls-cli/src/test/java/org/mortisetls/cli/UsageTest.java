package org.mortisetls.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mortisetls.cli.io.Hosts;
import org.mortisetls.cli.io.Terminal;
import org.mortisetls.core.trust.ServerName;

class UsageTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      ech                                              | give a command: keygen, record, show
      clinet                                           | did you mean client?
      client                                           | HOST
      client --nope h                                  | Unknown option
      client http://127.0.0.1/                         | must start with https://
      client https://me:secret@127.0.0.1/              | no user or password
      client 127.0.0.1:https                           | 'https' is not a port
      client 127.0.0.1:70000                           | a port is 1 to 65535
      client -p 1 127.0.0.1:2                          | give only one
      client --nope value h                            | Unknown option: '--nope'
      client -proto h2 h                               | Unknown option: '-proto'
      client --provider a.jar h                        | with --provider-jar
      server --certs f --keys g echo                   | Unknown option: '--keys'; did you mean --key
      server --certs f --nope=secret echo              | Unknown option: '--nope'
      server --certs f forward x                       | 'x' is not a whole number
      client -p 70000 h                                | a port is 1 to 65535
      client -p x h                                    | 'x' is not a whole number
      client --suite RC4 h                             | one of TLS_AES_128_GCM_SHA256,
      client --group ffdhe8192 h                       | one of X25519MLKEM768,
      client --protover 1.1 h                          | '1.1' is not 1.2 or 1.3
      client --provider none h                         | [bc, tink, jca]
      client --mtu 5 h                                 | at least 64
      client --handshake-timeout 0 h                   | more than 0
      client --insecure --cafile f h                   | --insecure would ignore --cafile
      client --auth-key f h                            | --auth-key needs --auth-certs
      client --ech-grease --ech-dns h                  | only one of
      client --dns-server resolver.test:53 h           | an IP address and a port
      client --early-data f h                          | needs --cache
      client --psk-file f h                            | go together
      client --authkem-early-auth h                    | needs --authkem-server-key
      client --cafile f --password-env UNSET h         | UNSET, which is not set
      client --cafile f --password a --password-env B h| only one of
      server echo                                      | give --certs and --key
      server --certs f proxy                           | not echo, http or forward
      server --certs f forward                         | forward needs the PORT
      server --certs f echo 80                         | only forward takes a PORT
      server --certs f --certs g --key f echo          | go in pairs
      server --certs f --require-auth echo             | needs --auth
      server --certs f --crl g echo                    | needs --auth
      server --certs f --max-connections 0 echo        | at least 1
      cert                                             | --out
      cert --out d --type dsa                          | one of ecdsa-p256,
      cert --out d --ca-type x25519                    | a CA must sign
      cert --out d --ca e --ca-type rsa                | one or the other
      cert --out d --name a..b                         | is not a server name
      cert --out d --name *.10.0.0.1                   | takes no wildcard
      ech keygen --public-name 10.0.0.1 --out f        | DNS name
      hpke open --key k --kem mlkem1024-p384 --provider tink| does not offer
      hpke seal --to k.pub --aead export-only          | one of AES-128-GCM,
      hpke seal --to k.pub --info \ufffd               | locale
      """)
  void wrongUsageNamesTheCauseAndTheHelp(String line, String phrase) {
    Run.of(List.of(line.replaceFirst(" h$", " 127.0.0.1").split(" ")))
        .isWrongUsage(phrase, " --help'.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "demo",
        "providers",
        "client",
        "server",
        "cert",
        "ech keygen",
        "ech show",
        "hpke keygen",
        "hpke seal",
        "hpke open"
      })
  void everyCommandHasHelp(String command) {
    assertTrue(
        Run.of(List.of(command.split(" ")), "--help")
            .succeeds()
            .out()
            .startsWith("Usage: mortise " + command));
  }

  @Test
  void theManualHasEveryOption() throws IOException {
    String manual = Files.readString(Path.of(System.getProperty("mortise.root"), "docs", "cli.md"));
    Stream.of("client", "server", "cert", "ech keygen", "hpke seal", "hpke open")
        .flatMap(
            command ->
                java.util.regex.Pattern.compile("--[a-z-]+")
                    .matcher(Run.of(List.of(command.split(" ")), "-h").out())
                    .results())
        .forEach(option -> assertTrue(manual.contains(option.group()), option.group()));
  }

  @Test
  void aCommandWithSubcommandsListsThemOrShowsItsHelp() {
    Run.of().isWrongUsage("give a command: demo, providers, client,", "'mortise --help'");
    assertTrue(Run.of("--help").succeeds().out().startsWith("Usage: mortise "));
    assertTrue(Run.of("hpke", "--help").succeeds().out().startsWith("Usage: mortise hpke "));
  }

  @Test
  void theVersionIsTheBuilds() {
    String out = Run.of("--version").succeeds().out();
    assertTrue(out.matches("mortise \\d+\\.\\d+\\.\\d+\\S*\\R"), out);
  }

  @Test
  void onlyAnIpv6HostGetsBrackets() {
    assertEquals("[::1]", Hosts.spell(ServerName.of("::1")));
    assertEquals("10.0.0.1", Hosts.spell(ServerName.of("10.0.0.1")));
  }

  @Test
  void escapingCoversControlsAndReordering() {
    assertEquals(
        "\\x1b[2J\\x0a\\x9b\\u{202e}\\u{2028}é\n",
        Terminal.escape(List.of("\u001b[2J\n\u009b\u202e\u2028é")));
  }

  @Test
  void aFailedWriteToStandardOutputIsAFailure() throws IOException {
    var closed = OutputStream.nullOutputStream();
    closed.close();
    var err = new ByteArrayOutputStream();
    var terminal =
        new Terminal(InputStream.nullInputStream(), closed, new PrintStream(err), Map.of());
    assertEquals(1, Mortise.run(terminal, "providers"));
    assertTrue(err.toString(UTF_8).startsWith("mortise: cannot write to standard output"));
  }
}
