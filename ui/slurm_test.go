package ui_test

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// startSlurm gives the desk a cluster of its own: this machine as its one node, on loopback, until the test ends.
func (d *desk) startSlurm() {
	for _, program := range []string{"munged", "slurmctld", "slurmd", "sbatch"} {
		if _, err := exec.LookPath(program); err != nil || os.Geteuid() != 0 {
			d.Skip("a private Slurm needs root, and Debian's slurmctld, slurmd, slurm-client and munge")
		}
	}
	home, err := os.MkdirTemp("", "slurm") // a socket's path must be short
	d.must(err)
	d.Cleanup(func() { _ = os.RemoveAll(home) })
	host, err := os.Hostname()
	d.must(err)
	host, _, _ = strings.Cut(host, ".")
	in := func(name string) string { return filepath.Join(home, name) }

	ports := d.freePorts(2)
	config := []string{
		"ClusterName=test", "SlurmUser=root", "SlurmctldHost=" + host + "(127.0.0.1)",
		fmt.Sprint("SlurmctldPort=", ports[0]), fmt.Sprint("SlurmdPort=", ports[1]),
		"CommunicationParameters=NoInAddrAny,NoCtldInAddrAny", "AuthInfo=socket=" + in("munge"),
		"StateSaveLocation=" + in("state"), "SlurmdSpoolDir=" + in("spool"),
		"SlurmctldPidFile=" + in("controller.pid"), "SlurmdPidFile=" + in("node.pid"),
		"ProctrackType=proctrack/linuxproc", "TaskPlugin=task/none", "MpiDefault=none",
		"SelectType=select/cons_tres", "SelectTypeParameters=CR_CPU", "SlurmdParameters=config_overrides",
		"SchedulerParameters=batch_sched_delay=0,sched_interval=1", "MessageTimeout=60",
		"NodeName=" + host + " NodeAddr=127.0.0.1 CPUs=3", "PartitionName=short Nodes=ALL State=UP",
	}
	d.must(os.WriteFile(in("slurm.conf"), []byte(strings.Join(config, "\n")+"\n"), 0o644))
	d.must(os.WriteFile(in("key"), []byte(rand.Text()+rand.Text()), 0o600))
	d.env = append(d.env, "SLURM_CONF="+in("slurm.conf"))

	d.daemon("munged", "--foreground", "--force", "--socket="+in("munge"), "--key-file="+in("key"),
		"--pid-file="+in("munge.pid"), "--seed-file="+in("seed"))
	d.waitFor("munge", func() bool { _, err := os.Stat(in("munge")); return err == nil })
	d.daemon("slurmctld", "-D")
	d.daemon("slurmd", "-D")
	d.waitFor("the node", func() bool {
		state, _ := d.tool("sinfo", "--noheader", "--format=%t").Output()
		return string(state) == "idle\n"
	})
	d.Cleanup(func() { // no task may outlive a failed test
		_ = d.tool("scancel", "--partition=short", "--name=unblend").Run()
		d.waitForEmptyQueue()
	})
}

func (d *desk) waitForEmptyQueue() {
	d.waitFor("an empty queue", func() bool { return d.finish(0, d.tool("squeue", "--noheader")).stdout == "" })
}

func (d *desk) freePorts(n int) (ports []int) {
	for range n {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		d.must(err)
		defer func() { _ = listener.Close() }()
		ports = append(ports, listener.Addr().(*net.TCPAddr).Port)
	}
	return ports
}

// daemon runs a program until the test ends, and shows its log if the test failed.
func (d *desk) daemon(program string, args ...string) {
	log, err := os.Create(filepath.Join(d.TempDir(), "log"))
	d.must(err)
	ctx, stop := context.WithCancel(context.Background())
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, 10*time.Second
	cmd.Env, cmd.Stdout, cmd.Stderr = d.env, log, log
	d.must(cmd.Start())
	d.Cleanup(func() {
		stop()
		_, _ = cmd.Wait(), log.Close()
		if text, _ := os.ReadFile(log.Name()); d.Failed() {
			d.Logf("%s:\n%s", program, text)
		}
	})
}
