package main

import (
	"crypto/tls"
	"encoding/hex"
	"fmt"
	"strings"
)

// A report holds what one connection negotiated, as words of the form key=value.
type report []string

func (r *report) add(key string, value any) {
	if data, ok := value.([]byte); ok {
		value = hex.EncodeToString(data)
	}
	*r = append(*r, fmt.Sprintf("%s=%v", key, value))
}

func (r *report) addState(state tls.ConnectionState) {
	r.add("version", state.Version)
	r.add("suite", state.CipherSuite)
	r.add("group", uint16(state.CurveID))
	r.add("resumed", state.DidResume)
	r.add("retried", state.HelloRetryRequest)
	r.add("name", state.ServerName)
	r.add("alpn", state.NegotiatedProtocol)
	r.add("ech", state.ECHAccepted)
	r.add("ocsp", state.OCSPResponse)
	for i, sct := range state.SignedCertificateTimestamps {
		r.add(fmt.Sprint("sct-", i), sct)
	}
	r.add("peer-certificates", len(state.PeerCertificates))
	r.add("exporter", must(state.ExportKeyingMaterial("EXPERIMENTAL interop", []byte("context"), 32)))
}

func (r report) String() string {
	return strings.Join(r, " ")
}
