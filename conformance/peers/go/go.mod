module mortisetls.org/conformance/peers/go

go 1.26
