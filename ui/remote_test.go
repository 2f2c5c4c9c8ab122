package ui_test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"
)

// needs finds a program, or skips the test.
func (d *desk) needs(program string) string {
	d.Helper()
	for _, name := range []string{program, "/usr/sbin/" + program} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	d.Skipf("needs %s", program)
	return ""
}

// shellLine quotes a command for sh.
func shellLine(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}

// terminal is a private tmux server, whose one pane is what the user sees and types into.
type terminal struct {
	*desk
	tmux []string
}

// newTerminal names a tmux server without starting it, and ends it with the test.
func (d *desk) newTerminal() terminal {
	dir, err := os.MkdirTemp("", "tmux") // a socket's path must be short
	d.must(err)
	t := terminal{d, []string{d.needs("tmux"), "-u", "-f", os.DevNull, "-S", filepath.Join(dir, "socket")}}
	d.Cleanup(func() {
		_ = exec.Command(t.tmux[0], append(t.tmux[1:], "kill-server")...).Run()
		_ = os.RemoveAll(dir)
	})
	return t
}

// openTerminal runs a command in a new 140×40 terminal.
func (d *desk) openTerminal(command ...string) terminal {
	t := d.newTerminal()
	t.control("set", "-g", "remain-on-exit", "on", ";", "set", "-g", "status", "off", ";",
		"new-session", "-d", "-x", "140", "-y", "40", "exec "+shellLine(command...))
	return t
}

func (t terminal) control(args ...string) string {
	t.Helper()
	return t.finish(0, t.tool(t.tmux[0], append(t.tmux[1:], args...)...)).stdout
}

func (t terminal) press(keys ...string) terminal {
	t.Helper()
	t.control(append([]string{"send-keys"}, keys...)...)
	return t
}

// shows waits until the screen holds all the words.
func (t terminal) shows(words ...string) terminal {
	t.Helper()
	for _, word := range words {
		for start := time.Now(); ; time.Sleep(100 * time.Millisecond) {
			screen := t.control("capture-pane", "-p")
			if strings.Contains(screen, word) {
				break
			}
			if time.Since(start) > patience/2 || t.ended() {
				t.Fatalf("no %q on the screen:\n%s", word, t.control("capture-pane", "-p", "-S", "-10"))
			}
		}
	}
	return t
}

func (t terminal) ended() bool {
	return strings.TrimSpace(t.control("display", "-p", "#{pane_dead}")) == "1"
}

// process is the command that the terminal runs.
func (t terminal) process() *os.Process {
	t.Helper()
	pid, err := strconv.Atoi(strings.TrimSpace(t.control("display", "-p", "#{pane_pid}")))
	if err != nil || pid <= 1 || t.ended() {
		t.Fatalf("the terminal has no process: %d, %v", pid, err)
	}
	process, err := os.FindProcess(pid)
	t.must(err)
	return process
}

// loginNode is a real sshd behind a loopback port that the test holds, so that the test can cut the line.
// It lets in one key, which is made for the occasion.
type loginNode struct {
	*desk
	ssh []string

	mu    sync.Mutex
	lines []*net.TCPConn
}

func (d *desk) startLoginNode() *loginNode {
	sshd, ssh, keygen, keys := d.needs("sshd"), d.needs("ssh"), d.needs("ssh-keygen"), d.TempDir()
	in := func(name string) string { return filepath.Join(keys, name) }
	for _, name := range []string{"host", "user"} {
		d.finish(0, d.tool(keygen, "-q", "-t", "ed25519", "-N", "", "-f", in(name)))
	}
	hostKey, err := os.ReadFile(in("host.pub"))
	d.must(err)
	d.must(os.WriteFile(in("known_hosts"), append([]byte("login "), hostKey...), 0o600))
	d.must(os.WriteFile(in("sshd_config"), fmt.Appendf(nil, "HostKey %q\nAuthorizedKeysFile %q\nSetEnv \"HOME=%s\"\n%s", in("host"), in("user.pub"), keys,
		"AuthenticationMethods publickey\nStrictModes no\nUsePAM no\nPermitUserRC no\nDisableForwarding yes\nPrintLastLog no\n"), 0o600))
	if os.Getuid() == 0 {
		_ = os.MkdirAll("/run/sshd", 0o755) // as Debian's service does before it starts sshd
	}
	if out, err := d.tool(sshd, "-t", "-f", in("sshd_config")).CombinedOutput(); err != nil {
		d.Skipf("sshd cannot run here: %s", out)
	}

	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	d.must(err)
	account, err := user.Current()
	d.must(err)
	node := &loginNode{desk: d, ssh: []string{
		ssh, "-tt", "-F", os.DevNull, "-i", in("user"), "-o", "IdentitiesOnly=yes", "-o", "IdentityAgent=none", "-o", "BatchMode=yes",
		"-o", "HostKeyAlias=login", "-o", "UserKnownHostsFile=" + in("known_hosts"),
		"-p", strconv.Itoa(listener.Addr().(*net.TCPAddr).Port), "-l", account.Username, "127.0.0.1",
	}}
	var serving sync.WaitGroup
	serving.Go(func() {
		for line, err := listener.AcceptTCP(); err == nil; line, err = listener.AcceptTCP() {
			serving.Go(func() { node.serve(line, exec.Command(sshd, "-i", "-f", in("sshd_config"), "-E", in("log"))) })
		}
	})
	d.Cleanup(func() {
		_ = listener.Close()
		node.cut()
		serving.Wait()
		if log, _ := os.ReadFile(in("log")); d.Failed() {
			d.Logf("sshd:\n%s", log)
		}
	})
	return node
}

func (n *loginNode) serve(line *net.TCPConn, sshd *exec.Cmd) {
	n.mu.Lock()
	n.lines = append(n.lines, line)
	n.mu.Unlock()
	sshd.Stdin, sshd.Stdout, sshd.WaitDelay = line, line, time.Second
	_ = sshd.Run() // it fails when the line is cut
	_ = line.Close()
}

// cut resets every connection, with no goodbye to either end.
func (n *loginNode) cut() {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, line := range n.lines {
		_ = line.SetLinger(0)
		_ = line.Close()
	}
	n.lines = nil
}

// login opens a terminal on the user's laptop, and runs a command on the node in the desk's folder.
func (n *loginNode) login(command ...string) terminal {
	return n.openTerminal(append(n.ssh, "cd "+shellLine(n.dir)+" && exec "+shellLine(command...))...)
}
