# Looks after the folder state/, for state.cfg.
#
#   users/    A file for each user, with a line for each contact.
#   dialogs/  A file for each dialog, which holds "open" or "ended".
#   location  The table that Kamailio reads as it starts. It is made from users/.
set -eu
cd "${0%/*}/state"
umask 077
export LC_ALL=C

# Leaves out what is cut short, what has expired, and what came by TLS, since its connection is gone.
rows='
function text(hex,    i, plain) {
    if (hex ~ /^x[0-9a-fA-F]+$/)
        for (i = 2; i < length(hex); i += 2) plain = plain octet[tolower(substr(hex, i, 2))]
    return plain
}
BEGIN {
    OFS = ":"
    for (i = 1; i < 256; i++) octet[sprintf("%02x", i)] = sprintf("%c", i)
    octet["0a"] = "\\n"; octet["0d"] = "\\r"; octet["3a"] = "\\:"; octet["5c"] = "\\\\"
}
NF == 14 && $1 == "contact" && $14 == "end" && ($2 $3 $4 $5) ~ /^[-0-9]+$/ && $2 > now && text($9) !~ /=tls/ {
    if (text($6) != "" && text($7) != "" && text($8) != "")
        print text($6), text($7), text($8), text($9), text($10), $2, "-1.00", text($11), $3, $4, 0, 0, "n/a", \
            text($12), "", text($13), $5, 0, -1, 0, 0
}'

case $1 in
restore)
    mkdir -p users dialogs
    test -w users
    test -w dialogs
    rm -f next
    head -n 1 location > next
    find users -type f -exec awk -v now="$(date +%s)" "$rows" {} + >> next
    # Kamailio has read the old table already, and reads it again only if it is newer.
    touch -r location -d '+1 second' next
    mv -f next location
    ;;
sweep)
    find dialogs -type f '(' -mtime +29 -o ! -size 4c -mmin +1 ')' -delete
    ;;
esac
