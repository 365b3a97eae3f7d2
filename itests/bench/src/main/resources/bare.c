/* The least that a program can do with UDP on this machine, for comparison.
 *   bare echo PORT                 returns each datagram to its sender
 *   bare fan RATE COUNT PORT...    sends COUNT packets to every port, RATE a second, and prints its CPU time in ns
 *   bare each RATE COUNT PORT...   the same from a socket for each port, as a relay with a port for each radio must */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>

#define MAX_PORTS 1024
#define PACKET_BYTES 46

static struct sockaddr_in loopback(const char *port) {
    return (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(atoi(port)), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static long long now(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static int echo(int udp) {
    for (;;) {
        char packet[2048];
        struct sockaddr_in sender;
        socklen_t size = sizeof sender;
        ssize_t length = recvfrom(udp, packet, sizeof packet, 0, (struct sockaddr *) &sender, &size);
        if (length < 0 || sendto(udp, packet, length, 0, (struct sockaddr *) &sender, size) < 0) {
            return 1;
        }
    }
}

static int fan(int udp, int apart, int rate, int count, int listeners, char **ports) {
    static struct sockaddr_in targets[MAX_PORTS];
    static struct mmsghdr batch[MAX_PORTS];
    static int sockets[MAX_PORTS];
    struct sockaddr_in any = loopback("0");
    unsigned char packet[PACKET_BYTES] = {0x80, 96, [12] = 0xF0, 0x14};
    struct iovec content = {packet, sizeof packet};
    for (int i = 0; i < listeners; i++) {
        targets[i] = loopback(ports[i]);
        batch[i].msg_hdr = (struct msghdr){.msg_name = &targets[i], .msg_namelen = sizeof targets[i], .msg_iov = &content, .msg_iovlen = 1};
        if (apart && bind(sockets[i] = socket(AF_INET, SOCK_DGRAM, 0), (struct sockaddr *) &any, sizeof any) < 0) {
            return 1;
        }
    }
    long long start = now(CLOCK_MONOTONIC), used = now(CLOCK_PROCESS_CPUTIME_ID);
    for (int i = 0; i < count; i++) {
        long long due = start + i * 1000000000LL / rate;
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){due / 1000000000, due % 1000000000}, NULL);
        int sent = apart ? 0 : sendmmsg(udp, batch, listeners, 0);
        for (int j = 0; apart && j < listeners; j++) {
            sent += sendto(sockets[j], packet, sizeof packet, 0, (struct sockaddr *) &targets[j], sizeof targets[j]) > 0;
        }
        if (sent != listeners) {
            return 1;
        }
    }
    printf("%lld\n", now(CLOCK_PROCESS_CPUTIME_ID) - used);
    return 0;
}

int main(int count, char **words) {
    int udp = socket(AF_INET, SOCK_DGRAM, 0);
    int echoing = count == 3 && strcmp(words[1], "echo") == 0;
    struct sockaddr_in own = loopback(echoing ? words[2] : "0");
    if ((!echoing && (count < 5 || count > 4 + MAX_PORTS)) || bind(udp, (struct sockaddr *) &own, sizeof own) < 0) {
        return 2;
    }
    return echoing ? echo(udp) : fan(udp, strcmp(words[1], "each") == 0, atoi(words[2]), atoi(words[3]), count - 4, words + 4);
}
