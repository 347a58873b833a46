# Each target first installs what it lacks, and says so.

export PATH := $(CURDIR)/.tools/go/bin:$(PATH)
BUILD = go build -ldflags '-s -w'
PYTHON_FILES = $(shell find app docs engine plugins sdk .ci -name '*.py')

.PHONY: run build cli test lint bench studies install uninstall package clean

## run: open the window on an example or, with no display, fit the example here
run:
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] || [ "$$(uname)" != Linux ]; then \
		$(MAKE) --no-print-directory build && bin/edgewise --example sightings; \
	else \
		$(MAKE) --no-print-directory cli && \
		echo 'There is no display, so the simulated example is fitted on the command line.' && \
		bin/edgewise-cli simulate --example sightings --out bin/example && \
		bin/edgewise-cli fit bin/example/observations.csv --nodes bin/example/nodes.csv \
			--network dc-block --groups roost --out bin/example/results; \
	fi

## build: build both programs into bin
build: cli
	@.ci/setup build
	@echo 'Building the window. The first time takes a few minutes.'
	$(BUILD) -o bin/ ./app/cmd/edgewise

## cli: build only the command line, which needs no C compiler
cli:
	@.ci/setup cli
	CGO_ENABLED=0 $(BUILD) -o bin/ ./app/cmd/edgewise-cli

## test: run all tests
test:
	@.ci/setup test
	RAPID_SEED=$${RAPID_SEED:-1} go test -timeout 30m ./...

## lint: check formatting and run the linters
lint:
	@.ci/setup lint
	@unformatted=$$(gofmt -l app docs engine icons plugins sdk); [ -z "$$unformatted" ] || { echo "Run gofmt on: $$unformatted"; exit 1; }
	go vet ./...
	PATH="$$(go env GOPATH)/bin:$$PATH" golangci-lint run --allow-parallel-runners --timeout 20m ./...
	$(if $(PYTHON_FILES),flake8 --max-line-length 120 $(PYTHON_FILES))
	$(if $(PYTHON_FILES),mypy --disallow-untyped-defs --ignore-missing-imports --scripts-are-modules $(PYTHON_FILES))

## bench: measure the whole runs of docs/speed.md, which takes some minutes
bench: cli
	@.ci/setup bench
	go run ./app/internal/bench -cli bin/edgewise-cli -shared ../shared $(BENCH)

## studies: rerun the studies of docs/validation.md, which takes some minutes
studies:
	go test ./app/internal/analysis ./engine -run TestStudy -v -timeout 2h -full

## install, uninstall: in PREFIX, which is /usr/local for root and ~/.local for others
install: build
	@app/packaging/package.sh stage
	@DESTDIR="$(DESTDIR)" dist/stage/install.sh "$(PREFIX)"

uninstall: build
	@app/packaging/package.sh stage
	@DESTDIR="$(DESTDIR)" dist/stage/install.sh --remove "$(PREFIX)"

## package: build a .deb, a Linux tarball and a Windows zip into dist
package: BUILD += -trimpath
package: build
	@.ci/setup package
	app/packaging/package.sh linux
	app/packaging/package.sh windows

clean:
	rm -rf bin dist
